eblow_add_test(rows_tests
  bound_test.cpp
  methods_test.cpp
  moves_test.cpp
  ordering_test.cpp
  patterns_test.cpp)
target_link_libraries(rows_tests PRIVATE eblow::osp)
