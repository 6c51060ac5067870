target_sources(eblow_osp PRIVATE
  artwork.cpp
  patterns_file.cpp
  stencil_gds.cpp
  stencil_reader.cpp)
