target_sources(eblow_osp PRIVATE
  budget.cpp
  problem.cpp
  search.cpp
  tempering.cpp
  tour.cpp)
