target_sources(eblow_osp PRIVATE
  blueprint.cpp
  design.cpp
  learn/blocks.cpp
  learn/cells.cpp
  learn/contest.cpp
  learn/forest.cpp
  learn/groups.cpp
  learn/housing.cpp
  learn/proposals.cpp
  learn/sample.cpp
  learn/solids.cpp
  learner.cpp
  schedule.cpp)
