eblow_add_test(search_tests
  problem_test.cpp
  tempering_test.cpp)
target_link_libraries(search_tests PRIVATE eblow::osp TBB::tbb)
