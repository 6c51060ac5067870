# Its objects are part of eblow::lp, so an outside program links two libraries and no more.
add_library(eblow_support OBJECT
  decompressor.cpp
  file.cpp
  input_error.cpp
  text.cpp)
target_include_directories(eblow_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(eblow_support PRIVATE fmt::fmt ZLIB::ZLIB BZip2::BZip2)
