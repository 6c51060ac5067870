target_sources(eblow_lp PRIVATE
  basis_file.cpp
  lp_reader.cpp
  lp_tokens.cpp
  model_file.cpp
  mps_fields.cpp
  mps_reader.cpp
  mps_sections.cpp
  mps_writer.cpp)
