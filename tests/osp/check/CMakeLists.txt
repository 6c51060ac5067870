eblow_add_test(check_tests
  job_judge_test.cpp
  stencil_judge_test.cpp
  wanted_layer_test.cpp)
target_link_libraries(check_tests PRIVATE eblow::osp)

eblow_add_klayout_test(SlowKLayoutCheck klayout_check_test.py ${EBLOW_SHARED_DIR}
  ${PROJECT_SOURCE_DIR}/data/chip.gds)
