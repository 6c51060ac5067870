eblow_add_test(job_cli_tests
  design_test.cpp
  expose_test.cpp
  layers_test.cpp
  limits_test.cpp
  shots_test.cpp
  summary_test.cpp
  writer_test.cpp)
target_link_libraries(job_cli_tests PRIVATE cli_harness eblow::osp ZLIB::ZLIB)
