add_library(cli_harness STATIC harness.cpp system_calls.cpp)
target_include_directories(cli_harness PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(cli_harness PUBLIC GTest::gtest PRIVATE fmt::fmt)
target_compile_definitions(cli_harness
  PUBLIC EBLOW_SOLVE="$<TARGET_FILE:eblow-solve>" EBLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PRIVATE EBLOW_SHARED_DIR="${EBLOW_SHARED_DIR}")
add_dependencies(cli_harness eblow-solve)
eblow_compile_by_folder(cli_harness)

eblow_add_test(cli_tests
  export_test.cpp
  faults_test.cpp
  output_folder_test.cpp
  planning_test.cpp
  system_use_test.cpp
  usage_test.cpp)
target_link_libraries(cli_tests PRIVATE cli_harness eblow_cli ZLIB::ZLIB)
target_compile_definitions(cli_tests PRIVATE EBLOW_MANUALS="${PROJECT_BINARY_DIR}/cli/eblow-solve")
add_dependencies(cli_tests manuals)

eblow_add_test(layout_cli_tests
  designed_table_test.cpp
  draw_test.cpp
  extract_test.cpp)
target_link_libraries(layout_cli_tests PRIVATE cli_harness eblow::osp ZLIB::ZLIB)

eblow_add_peer_test(SlowWorkedCase worked_case_test.py)

add_subdirectory(jobs)
