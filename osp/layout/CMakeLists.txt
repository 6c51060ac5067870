target_sources(eblow_osp PRIVATE
  box_tree.cpp
  chip.cpp
  frame.cpp
  hierarchy.cpp
  job_limits.cpp
  library.cpp
  pattern.cpp
  scene.cpp
  scene_survey.cpp
  shape_store.cpp
  workload.cpp)
