target_sources(eblow_lp PRIVATE
  mps_writer.cpp)
