# Run by CPack. conda-forge's C++ library comes with 20 MB of debugging data.
file(GLOB libraries ${CPACK_TEMPORARY_INSTALL_DIRECTORY}/lib/eblow/*)
foreach(library IN LISTS libraries)
  if(NOT IS_SYMLINK ${library})
    execute_process(COMMAND strip --strip-debug ${library} COMMAND_ERROR_IS_FATAL ANY)
  endif()
endforeach()
