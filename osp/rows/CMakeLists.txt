target_sources(eblow_osp PRIVATE
  exact_order.cpp
  insertion.cpp
  row_frame.cpp
  row_packing.cpp
  row_planner.cpp
  stencil_rows.cpp
  yuan_method.cpp)
