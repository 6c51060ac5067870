target_sources(eblow_osp PRIVATE
  chip.cpp
  derivation.cpp
  drawn_layer.cpp
  transform.cpp
  hierarchy.cpp
  job_limits.cpp
  library.cpp
  layer_pattern.cpp
  layer_recipe.cpp
  layer_view.cpp
  layer_survey.cpp
  shape_store.cpp
  slanted_zones.cpp
  workload.cpp)
