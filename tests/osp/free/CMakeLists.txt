eblow_add_test(free_tests
  hole_filler_test.cpp)
target_link_libraries(free_tests PRIVATE eblow::osp TBB::tbb)
