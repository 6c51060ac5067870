eblow_add_test(model_tests
  check_test.cpp)
target_link_libraries(model_tests PRIVATE eblow::osp)
