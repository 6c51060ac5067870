target_sources(eblow_osp PRIVATE
  chip.cpp
  hierarchy.cpp
  library.cpp
  pattern.cpp
  workload.cpp)
