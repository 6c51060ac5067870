target_sources(eblow_osp PRIVATE
  kept_plan.cpp
  methods.cpp
  model_export.cpp
  prices.cpp
  run.cpp
  run_record.cpp
  start_plan.cpp
  sweep.cpp)
