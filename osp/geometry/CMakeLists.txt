target_sources(eblow_osp PRIVATE
  booleans.cpp
  geometry.cpp
  path.cpp
  plain_contours.cpp
  pose.cpp
  tiling.cpp)
