target_sources(eblow_osp PRIVATE
  check.cpp
  conflicts.cpp
  control.cpp
  matching.cpp
  measure.cpp
  options.cpp
  score.cpp
  synthetic.cpp
  table.cpp
  table_rules.cpp
  thread_limit.cpp
  writer.cpp
  writing_time.cpp)
