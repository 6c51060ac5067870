eblow_add_test(learner_tests
  ../../fracture/recutting_test.cpp
  ../../job/match/bundles_test.cpp
  ../../job/match/harm_test.cpp
  contest_test.cpp
  learner_test.cpp
  proposals_test.cpp
  stencil_rules_test.cpp)
target_link_libraries(learner_tests PRIVATE eblow::osp TBB::tbb)
