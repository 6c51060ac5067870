target_sources(eblow_osp PRIVATE
  census.cpp
  extraction.cpp
  overlap.cpp
  source.cpp)
