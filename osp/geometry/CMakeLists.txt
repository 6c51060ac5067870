target_sources(eblow_osp PRIVATE
  booleans.cpp
  edge_net.cpp
  geometry.cpp
  keyhole.cpp
  offset.cpp
  path.cpp
  plain_contours.cpp
  pose.cpp
  rect_grid.cpp
  rect_tree.cpp
  slabs.cpp
  winding_sweep.cpp)
