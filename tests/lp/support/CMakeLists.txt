eblow_add_test(support_tests
  reading_test.cpp)
target_link_libraries(support_tests PRIVATE eblow::lp ZLIB::ZLIB BZip2::BZip2)
