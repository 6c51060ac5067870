target_sources(eblow_osp PRIVATE
  counting.cpp
  coverage.cpp
  equal_tiles.cpp
  facing.cpp
  findings.cpp
  finished_job.cpp
  job_judge.cpp
  job_marks.cpp
  job_signature.cpp
  leeway.cpp
  overhang.cpp
  pairing.cpp
  scanning.cpp
  shot_rules.cpp
  stencil_judge.cpp
  window_judge.cpp)
