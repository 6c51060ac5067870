target_sources(eblow_osp PRIVATE
  free_planner.cpp
  free_space.cpp
  greedy.cpp
  hole_filler.cpp)
