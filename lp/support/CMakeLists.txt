target_sources(eblow_lp PRIVATE
  file.cpp
  input_error.cpp
  text.cpp)
