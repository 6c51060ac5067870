target_sources(eblow_osp PRIVATE
  census.cpp
  extraction.cpp
  overlap.cpp
  shot_count.cpp
  source.cpp
  source_tiles.cpp)
