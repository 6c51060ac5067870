target_sources(eblow_osp PRIVATE
  box_tree.cpp
  chip.cpp
  hierarchy.cpp
  library.cpp
  pattern.cpp
  shape_store.cpp
  workload.cpp)
