# Header-only, so it is no dependency of the installed library.
find_package(nlohmann_json REQUIRED)
target_link_libraries(eblow_osp PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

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
  table_reader.cpp)
