target_sources(eblow_osp PRIVATE
  common/absolute_widths.cpp
  common/lattices.cpp
  common/library_builder.cpp
  common/oddities.cpp
  common/spelling.cpp
  common/writer.cpp
  gds/gds_reader.cpp
  gds/gds_records.cpp
  gds/gds_writer.cpp
  layout_file.cpp
  layout_writer.cpp
  oasis/block_packer.cpp
  oasis/elements.cpp
  oasis/fields.cpp
  oasis/oasis_reader.cpp
  oasis/oasis_writer.cpp
  oasis/record_buffer.cpp
  oasis/record_stream.cpp
  oasis/records.cpp)
target_link_libraries(eblow_osp PRIVATE ZLIB::ZLIB)
