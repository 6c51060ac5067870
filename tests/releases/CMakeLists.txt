if(EBLOW_PYTHON)
  add_test(NAME releases
    COMMAND ${EBLOW_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/releases.py $<TARGET_FILE:eblow-solve>)
endif()

if(NOT EBLOW_SANITIZE)
  add_test(NAME releases_programs
    COMMAND bash ${PROJECT_SOURCE_DIR}/tests/package/package_test.sh released_programs
            ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(releases_programs PROPERTIES LABELS slow)
endif()
