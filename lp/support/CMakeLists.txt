target_sources(eblow_lp PRIVATE
  input_error.cpp)
