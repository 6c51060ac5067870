target_sources(eblow_osp PRIVATE
  common/absolute_widths.cpp
  common/lattices.cpp
  common/library_builder.cpp
  common/writer.cpp
  gds/gds_reader.cpp
  gds/gds_records.cpp
  gds/gds_writer.cpp
  layout_file.cpp
  layout_writer.cpp
  oasis/elements.cpp
  oasis/fields.cpp
  oasis/oasis_reader.cpp
  oasis/record_stream.cpp
  oasis/records.cpp)
