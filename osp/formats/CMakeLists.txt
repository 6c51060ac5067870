target_sources(eblow_osp PRIVATE
  gds/gds_reader.cpp
  gds/gds_records.cpp
  gds/gds_writer.cpp)
