if(EBLOW_SANITIZE)
  return()  # an outside program could not link to these libraries
endif()

foreach(way find_package fetch_content archives)
  add_test(NAME package_${way}
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh ${way} ${PROJECT_SOURCE_DIR}
            ${PROJECT_BINARY_DIR})
  set_tests_properties(package_${way} PROPERTIES SKIP_RETURN_CODE 77 LABELS slow)
endforeach()
set_tests_properties(package_fetch_content PROPERTIES PROCESSORS 2)

# Built here too, so that the warnings and the linter see it.
add_executable(package_consumer consumer/main.cpp)
target_link_libraries(package_consumer PRIVATE eblow::lp eblow::osp)
