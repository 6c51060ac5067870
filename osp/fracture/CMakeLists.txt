target_sources(eblow_osp PRIVATE
  bars.cpp
  contours.cpp
  curves/carving.cpp
  curves/curve_rules.cpp
  curves/curve_shots.cpp
  curves/cut_lines.cpp
  curves/leeway.cpp
  curves/narrows.cpp
  curves/parting.cpp
  curves/row_fit.cpp
  curves/rows.cpp
  curves/runs.cpp
  models.cpp
  pieces.cpp
  rect_cutter.cpp
  recutting.cpp
  trapezoids.cpp)
