eblow_add_test(lp_tests
  random_model.cpp
  warm_start_test.cpp)
target_link_libraries(lp_tests PRIVATE eblow::lp)

add_subdirectory(support)
