target_sources(eblow_osp PRIVATE
  measure.cpp
  table.cpp)
