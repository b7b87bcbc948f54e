# CPack runs this on the staged files: Debian keeps manual pages compressed, with no date inside.
execute_process(
  COMMAND gzip -9n "${CPACK_TEMPORARY_DIRECTORY}/usr/share/man/man1/mgsc.1"
  COMMAND_ERROR_IS_FATAL ANY)
