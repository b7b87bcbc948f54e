find_package(Threads REQUIRED)

add_executable(mgsc Compile.cpp Dependencies.cpp Files.cpp Libraries.cpp
  LargeStack.cpp Link.cpp Options.cpp main.cpp)
target_link_libraries(mgsc PRIVATE mgs_codegen CLI11::CLI11 Threads::Threads)
add_dependencies(mgsc mgs_runtime)
set_source_files_properties(Options.cpp PROPERTIES
  COMPILE_DEFINITIONS MGS_VERSION="${PROJECT_VERSION}"
  # CLI11 is slow to optimise, and runs once.
  COMPILE_OPTIONS -O0)
