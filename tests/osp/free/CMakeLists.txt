eblow_add_test(free_tests
  bound/bound_test.cpp
  free_planner_test.cpp
  pair/sequence_pair_test.cpp
  shelves/shelves_test.cpp)
target_link_libraries(free_tests PRIVATE eblow::osp TBB::tbb)
