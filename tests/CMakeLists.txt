find_package(GTest REQUIRED)

# Test code is not hot, and compiles several times faster this way.
add_compile_options(-O0)

# One GoogleTest program, run by CTest as one test.
function(eblow_add_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest_main fmt::fmt)
  target_compile_definitions(${name} PRIVATE EBLOW_SHARED_DIR="${EBLOW_SHARED_DIR}")
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

add_subdirectory(lp)
add_subdirectory(osp)
add_subdirectory(cli)
add_subdirectory(fuzz)
