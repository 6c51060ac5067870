target_sources(eblow_osp PRIVATE
  bars.cpp
  contours.cpp
  pieces.cpp
  rect_cutter.cpp
  recutting.cpp
  trapezoids.cpp)
