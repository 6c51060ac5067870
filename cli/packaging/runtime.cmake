# The program, with all that it needs beyond a minimal Debian system, and its packages.
set(bundle_dir lib/eblow)
set(doc_dir ${CMAKE_INSTALL_DATADIR}/doc/eblow)

set(EBLOW_PORTABLE_LICENCES "" CACHE PATH
    "Set by portable.sh: bundle all but glibc, with the licences in this folder")

set(left_to_the_system "^ld-linux" "^lib(c|m|dl|rt|pthread)\\.so")
if(NOT EBLOW_PORTABLE_LICENCES)
  list(APPEND left_to_the_system "^lib(stdc\\+\\+|gcc_s|z)\\.so")
endif()
set_target_properties(eblow-solve PROPERTIES INSTALL_RPATH "$ORIGIN/../${bundle_dir}")
install(TARGETS eblow-solve RUNTIME_DEPENDENCY_SET libraries RUNTIME DESTINATION bin
  COMPONENT runtime)
install(RUNTIME_DEPENDENCY_SET libraries PRE_EXCLUDE_REGEXES ${left_to_the_system}
  DESTINATION ${bundle_dir} COMPONENT runtime)

install(FILES ${PROJECT_BINARY_DIR}/cli/eblow-solve.1
  DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT runtime)
install(FILES ${PROJECT_BINARY_DIR}/cli/eblow-solve.bash RENAME eblow-solve
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT runtime)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/eblow/examples
  COMPONENT runtime FILES_MATCHING REGEX "\\.(csv|gds|mps|toml)$")
install(PROGRAMS ${PROJECT_SOURCE_DIR}/cli/slurm/expose.sh
  DESTINATION ${CMAKE_INSTALL_DATADIR}/eblow/examples/slurm COMPONENT runtime)

# The manual keeps its folders, so that its links hold.
file(GLOB pages RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md)
foreach(folder bench cli data lp osp tests)
  file(GLOB more RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
       ${PROJECT_SOURCE_DIR}/${folder}/*.md ${PROJECT_SOURCE_DIR}/${folder}/*.svg)
  list(APPEND pages ${more})
endforeach()
foreach(page IN LISTS pages ITEMS data/writer.toml)
  cmake_path(GET page PARENT_PATH folder)
  install(FILES ${PROJECT_SOURCE_DIR}/${page} DESTINATION ${doc_dir}/${folder} COMPONENT runtime)
endforeach()

# The licences of what is bundled or compiled in, as Debian ships them.
function(install_licence name pattern)
  file(GLOB found ${pattern})
  if(NOT found)
    message(WARNING "No licence for ${name} at ${pattern}: add it before you hand a package over")
    return()
  endif()
  list(GET found 0 first)
  file(REAL_PATH ${first} licence)
  install(FILES ${licence} RENAME ${name}.txt DESTINATION ${doc_dir}/licences COMPONENT runtime)
endfunction()
if(EBLOW_PORTABLE_LICENCES)
  install(DIRECTORY ${EBLOW_PORTABLE_LICENCES}/ DESTINATION ${doc_dir}/licences COMPONENT runtime)
else()
  install_licence(oneTBB /usr/share/doc/libtbb-dev/copyright)
  install_licence(Apache-2.0 /usr/share/common-licenses/Apache-2.0)
  install_licence(fmt /usr/share/doc/libfmt-dev/copyright)
  install_licence(bzip2 /usr/share/doc/libbz2-dev/copyright)
endif()
install_licence(CLI11 /usr/share/doc/libcli11-dev/copyright)
install_licence(nlohmann-json /usr/share/doc/nlohmann-json3-dev/copyright)
install_licence(tomlplusplus /usr/share/doc/libtomlplusplus-dev/copyright)
install_licence(Boost /usr/share/doc/libboost1.*-dev/copyright)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} ${PROJECT_NAME} runtime /)
set(CPACK_PACKAGE_CONTACT "The E-BLOW project")
set(CPACK_PACKAGE_VENDOR "The E-BLOW project")
set(CPACK_PACKAGE_DESCRIPTION "Chooses and places the characters of a stencil so that writing
takes the fewest shots, and proves how close to optimal the plan is.")
set(CPACK_PACKAGE_FILE_NAME eblow-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
if(EBLOW_PORTABLE_LICENCES)
  set(CPACK_GENERATOR TGZ)
  string(APPEND CPACK_PACKAGE_FILE_NAME -glibc2.28)
  set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/strip_bundle.cmake)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36), libgcc-s1, libstdc++6 (>= 12), zlib1g")
include(CPack)
