target_sources(eblow_osp PRIVATE
  artwork.cpp
  marks.cpp
  patterns_file.cpp
  stencil_gds.cpp
  stencil_reader.cpp)
