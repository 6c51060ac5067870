eblow_add_test(model_tests
  io/number_test.cpp
  io/plan_file_test.cpp
  io/table_file_test.cpp
  model/check_test.cpp)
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
  geometry/geometry_test.cpp
  geometry/rounding_test.cpp
  stencil/stencil_gds_test.cpp)
target_link_libraries(layout_tests PRIVATE eblow::osp ZLIB::ZLIB)

add_executable(copy_layout formats/copy_layout.cpp)
target_link_libraries(copy_layout PRIVATE eblow::osp fmt::fmt)
eblow_add_klayout_test(SlowKLayoutFormats formats/klayout_formats_test.py
  $<TARGET_FILE:copy_layout> ${EBLOW_SHARED_DIR}/layouts)
eblow_add_peer_test(SlowGdstk formats/gdstk_test.py $<TARGET_FILE:copy_layout>)
eblow_add_klayout_test(SlowKLayout extract/klayout_test.py ${PROJECT_SOURCE_DIR}/data/chip.gds)
eblow_add_peer_test(SlowChromium report/report_test.py)

add_subdirectory(free)
add_subdirectory(rows)
