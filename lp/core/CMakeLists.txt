target_sources(eblow_lp PRIVATE
  certificate.cpp
  dual_bound.cpp
  monitor.cpp
  optimality.cpp
  program.cpp)
