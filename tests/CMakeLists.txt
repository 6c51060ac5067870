find_package(GTest REQUIRED)

# Test code is not hot, and compiles several times faster this way.
add_compile_options(-O0)
eblow_precompile(test_system_headers ${common_headers} gtest/gtest.h)
if(TARGET test_system_headers)
  target_link_libraries(test_system_headers PRIVATE GTest::gtest)
endif()

# One GoogleTest program, run by CTest as one test.
function(eblow_add_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest_main fmt::fmt)
  target_compile_definitions(${name} PRIVATE EBLOW_SHARED_DIR="${EBLOW_SHARED_DIR}")
  eblow_compile_by_folder(${name})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

# Debian builds KLayout's module for its own Python, which need not be the first on the PATH.
find_program(EBLOW_PYTHON python3 HINTS /usr/bin)

# A script that has a peer judge eblow-solve, whose path is its first argument. It exits with 77
# where the peer is absent.
function(eblow_add_peer_test name script)
  if(NOT EBLOW_PYTHON)
    message(STATUS "Skipping ${name}: python3 is absent")
    return()
  endif()
  add_test(NAME ${name} COMMAND ${EBLOW_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}
           $<TARGET_FILE:eblow-solve> ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS slow)
endfunction()

function(eblow_add_klayout_test name)
  eblow_add_peer_test(${name} ${ARGN})
  if(TEST ${name})
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT "PYTHONPATH=/usr/lib/klayout/pymod;LD_LIBRARY_PATH=/usr/lib/klayout")
  endif()
endfunction()

if(EBLOW_PYTHON)
  add_test(NAME include_order
    COMMAND ${EBLOW_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/structure/include_order_test.py)
endif()

eblow_add_peer_test(SlowSlurmScript slurm/script_test.py)

add_subdirectory(lp)
add_subdirectory(osp)
add_subdirectory(cli)
add_subdirectory(fuzz)
add_subdirectory(package)
add_subdirectory(releases)
add_subdirectory(threads)
