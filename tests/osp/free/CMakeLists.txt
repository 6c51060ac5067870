eblow_add_test(free_tests
  bound_test.cpp
  free_planner_test.cpp
  hole_filler_test.cpp
  sequence_pair_test.cpp
  shelves_test.cpp)
target_link_libraries(free_tests PRIVATE eblow::osp TBB::tbb)
