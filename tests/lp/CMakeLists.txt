eblow_add_test(lp_tests
  expectations.cpp
  mps_test.cpp
  peers_test.cpp
  presolve_test.cpp
  random_model.cpp
  simplex_parts_test.cpp
  solver_test.cpp
  warm_start_test.cpp)
target_link_libraries(lp_tests PRIVATE eblow::lp)

add_subdirectory(support)
