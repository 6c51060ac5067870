target_sources(eblow_osp PRIVATE
  census.cpp
  extraction.cpp
  source.cpp)
