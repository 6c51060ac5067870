eblow_add_test(rows_tests
  best/quality_test.cpp
  core/ordering_test.cpp
  flow/bound_test.cpp
  methods_test.cpp
  pack/moves_test.cpp
  paper/paper_method_test.cpp
  patterns/patterns_test.cpp)
target_link_libraries(rows_tests PRIVATE eblow::osp)
