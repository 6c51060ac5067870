target_sources(eblow_osp PRIVATE
  free_space.cpp
  hole_filler.cpp
  sliding.cpp)
