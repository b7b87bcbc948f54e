find_package(Python3 REQUIRED COMPONENTS Interpreter)

# `build/bin/run-tests [LIT FLAGS] [PATH...]` runs some tests, or all, against this build.
set(run_tests ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/run-tests)
file(GENERATE OUTPUT ${run_tests}
  CONTENT "#!/bin/sh
exec \"${Python3_EXECUTABLE}\" \"${CMAKE_CURRENT_SOURCE_DIR}/support/run_tests.py\" \\
  \"${LLVM_INSTALL_PREFIX}/build/utils/lit/lit.py\" \\
  \"-Dbuild=${PROJECT_BINARY_DIR}\" \"-Dllvm_tools=${LLVM_TOOLS_BINARY_DIR}\" \\
  -Dsanitize=$<BOOL:${MGS_SANITIZE}> \"$@\"
"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                   WORLD_EXECUTE)
