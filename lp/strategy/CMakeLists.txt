target_sources(eblow_lp PRIVATE
  checked_solve.cpp
  cold_start.cpp
  race.cpp
  rival.cpp)
