target_sources(eblow_osp PRIVATE
  common/lattices.cpp
  common/writer.cpp
  gds/gds_reader.cpp
  gds/gds_records.cpp
  gds/gds_writer.cpp
  layout_file.cpp
  layout_writer.cpp)
