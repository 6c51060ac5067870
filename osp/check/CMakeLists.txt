target_sources(eblow_osp PRIVATE
  counting.cpp
  coverage.cpp
  finished_job.cpp
  job_marks.cpp
  job_signature.cpp
  pairing.cpp)
