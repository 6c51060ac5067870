eblow_add_test(model_tests
  io/number_test.cpp
  io/plan_file_test.cpp
  io/table_file_test.cpp
  model/check_test.cpp
  model/thread_limit_test.cpp)
target_link_libraries(model_tests PRIVATE eblow::osp ZLIB::ZLIB)

eblow_add_test(search_tests
  placement/hole_filler_test.cpp
  planning/kept_plan_test.cpp
  search/problem_test.cpp
  search/tempering_test.cpp)
target_link_libraries(search_tests PRIVATE eblow::osp TBB::tbb)

eblow_add_test(layout_tests
  extract/extraction_test.cpp
  extract/public_layouts_test.cpp
  formats/gds/gds_reader_test.cpp
  formats/layout_file_test.cpp
  formats/oasis/oasis_reader_test.cpp
  formats/oddities_test.cpp
  formats/round_shapes_test.cpp
  formats/spelling_test.cpp
  geometry/geometry_test.cpp
  geometry/rounding_test.cpp
  report/stencil_json_test.cpp
  stencil/stencil_gds_test.cpp)
target_link_libraries(layout_tests PRIVATE eblow::osp ZLIB::ZLIB)

add_executable(copy_layout formats/copy_layout.cpp)
target_link_libraries(copy_layout PRIVATE eblow::osp fmt::fmt)
eblow_add_klayout_test(SlowKLayoutFormats formats/klayout_formats_test.py
  $<TARGET_FILE:copy_layout> ${EBLOW_SHARED_DIR}/layouts)
eblow_add_peer_test(SlowGdstk formats/gdstk_test.py $<TARGET_FILE:copy_layout>)
eblow_add_klayout_test(SlowKLayout extract/klayout_test.py ${PROJECT_SOURCE_DIR}/data/chip.gds)
eblow_add_peer_test(SlowChromium report/report_test.py)

# The manual's example, which must print its progress and then what the manual shows.
configure_file(${PROJECT_SOURCE_DIR}/osp/README.md manual.md COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/data/chip.gds chip.gds COPYONLY)
file(READ ${CMAKE_CURRENT_BINARY_DIR}/manual.md page)
string(REGEX MATCH "```cpp\n([^`]+)```\n\n```text\n([^`]+)```" example "${page}")
set(example_output "^reading chip.gds .* layer 2/0 [0-9]+/[0-9]+\n${CMAKE_MATCH_2}$")
file(CONFIGURE OUTPUT example.cpp CONTENT "${CMAKE_MATCH_1}" @ONLY)
add_executable(osp_example ${CMAKE_CURRENT_BINARY_DIR}/example.cpp)
target_link_libraries(osp_example PRIVATE eblow::osp)
add_test(NAME osp_example COMMAND osp_example)
set_tests_properties(osp_example PROPERTIES PASS_REGULAR_EXPRESSION "${example_output}"
  LABELS slow)

add_subdirectory(check)
add_subdirectory(design/learn)
add_subdirectory(free)
add_subdirectory(job)
add_subdirectory(rows)
add_subdirectory(shots)
