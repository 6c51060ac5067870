target_sources(eblow_osp PRIVATE
  fracture.cpp)
