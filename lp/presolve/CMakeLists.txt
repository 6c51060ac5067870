target_sources(eblow_lp PRIVATE
  column_rules.cpp
  folding.cpp
  parallel.cpp
  postsolve.cpp
  presolve.cpp
  row_rules.cpp
  substitution.cpp
  workspace.cpp)
