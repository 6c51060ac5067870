target_sources(eblow_osp PRIVATE
  planned_stencil.cpp
  design.cpp
  learn/blocks.cpp
  learn/cells.cpp
  learn/contest.cpp
  learn/curved_patterns.cpp
  learn/group_tree.cpp
  learn/groups.cpp
  learn/stencil_space.cpp
  learn/mending.cpp
  learn/proposals.cpp
  learn/sample.cpp
  learn/stencil_rules.cpp
  learn/rect_characters.cpp
  learner.cpp
  time_plan.cpp)
