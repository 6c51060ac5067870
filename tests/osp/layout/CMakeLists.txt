eblow_add_test(layout_tests
  extraction_test.cpp
  gds_reader_test.cpp
  geometry_test.cpp
  public_layouts_test.cpp
  stencil_gds_test.cpp)
target_link_libraries(layout_tests PRIVATE eblow::osp)

eblow_add_peer_test(SlowKLayout klayout_test.py ${PROJECT_SOURCE_DIR}/data/chip.gds)
if(TEST SlowKLayout)
  set_tests_properties(SlowKLayout PROPERTIES
    ENVIRONMENT "PYTHONPATH=/usr/lib/klayout/pymod;LD_LIBRARY_PATH=/usr/lib/klayout")
endif()
