eblow_add_test(io_tests
  number_test.cpp
  plan_file_test.cpp
  table_file_test.cpp)
target_link_libraries(io_tests PRIVATE eblow::osp ZLIB::ZLIB)
