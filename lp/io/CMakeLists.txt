target_sources(eblow_lp PRIVATE
  basis_file.cpp
  mps_fields.cpp
  mps_reader.cpp
  mps_sections.cpp
  mps_writer.cpp)
