find_package(Boost REQUIRED)  # Boost.Polygon is headers only, and stays out of ours
target_include_directories(eblow_osp SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})

target_sources(eblow_osp PRIVATE
  artwork.cpp
  booleans.cpp
  census.cpp
  chip.cpp
  extraction.cpp
  fracture.cpp
  gds_reader.cpp
  gds_records.cpp
  gds_writer.cpp
  geometry.cpp
  hierarchy.cpp
  library.cpp
  path.cpp
  pattern.cpp
  patterns_file.cpp
  plain_contours.cpp
  pose.cpp
  source.cpp
  stencil_gds.cpp
  tiling.cpp
  workload.cpp)
