target_sources(eblow_osp PRIVATE
  booleans.cpp
  edge_net.cpp
  geometry.cpp
  path.cpp
  plain_contours.cpp
  pose.cpp
  tiling.cpp
  touch_index.cpp
  winding_sweep.cpp)
