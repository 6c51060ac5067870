# Header-only, so it is no dependency of the installed library.
find_package(nlohmann_json REQUIRED)
target_link_libraries(eblow_osp PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Its own CMake package would link a shared library, so only the headers are looked for.
find_path(EBLOW_TOML_HEADERS toml++/toml.h REQUIRED)
target_include_directories(eblow_osp SYSTEM PRIVATE ${EBLOW_TOML_HEADERS})

target_sources(eblow_osp PRIVATE
  csv.cpp
  csv_writers.cpp
  decimal_mark.cpp
  json.cpp
  json_events.cpp
  number.cpp
  plan_reader.cpp
  plan_writer.cpp
  table_head.cpp
  table_reader.cpp
  writer_file.cpp
  writer_keys.cpp)
