target_sources(eblow_osp PRIVATE
  budget.cpp
  ladder.cpp
  problem.cpp
  region_model.cpp
  search.cpp
  tempering.cpp
  tour.cpp)
