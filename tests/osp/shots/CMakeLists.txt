eblow_add_test(shots_tests
  doses_test.cpp
  order_test.cpp
  raster_test.cpp
  short_path_test.cpp)
target_link_libraries(shots_tests PRIVATE eblow::osp TBB::tbb)

eblow_add_peer_test(SlowShotsManualAndReport shots_test.py)
