# The two libraries, their headers, and the CMake package.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/eblow)
set_target_properties(eblow_lp PROPERTIES EXPORT_NAME lp)
set_target_properties(eblow_osp PROPERTIES EXPORT_NAME osp)
install(TARGETS eblow_lp eblow_osp EXPORT eblow-targets
  ARCHIVE COMPONENT development
  FILE_SET HEADERS DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/eblow COMPONENT development)
install(EXPORT eblow-targets NAMESPACE eblow:: DESTINATION ${package_dir} COMPONENT development)

# Later releases keep what earlier ones declared, so any newer version will do.
write_basic_package_version_file(eblow-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES eblow-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/eblow-config-version.cmake
  DESTINATION ${package_dir} COMPONENT development)
