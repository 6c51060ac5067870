add_library(eblow_osp STATIC)
add_library(eblow::osp ALIAS eblow_osp)
target_link_libraries(eblow_osp PUBLIC eblow::lp PRIVATE fmt::fmt TBB::tbb)

find_package(Boost REQUIRED)  # Polygon and Sort are headers only, and stay out of ours
target_include_directories(eblow_osp SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})

# The installed headers. What they declare stays compatible in every later release.
target_sources(eblow_osp PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR} FILES
  exposure.hpp
  file_check.hpp
  io/plan_file.hpp
  io/read_options.hpp
  io/table_file.hpp
  io/writer_file.hpp
  model/check.hpp
  model/job_options.hpp
  model/job_summary.hpp
  model/measure.hpp
  model/options.hpp
  model/plan.hpp
  model/shot_options.hpp
  model/table.hpp
  model/writer_settings.hpp
  planner.hpp
  shots.hpp)

target_sources(eblow_osp PRIVATE
  exposure.cpp
  file_check.cpp
  planner.cpp
  shots.cpp)

add_subdirectory(model)
add_subdirectory(io)
add_subdirectory(search)
add_subdirectory(placement)
add_subdirectory(rows)
add_subdirectory(free)
add_subdirectory(planning)
add_subdirectory(geometry)
add_subdirectory(layout)
add_subdirectory(formats)
add_subdirectory(fracture)
add_subdirectory(extract)
add_subdirectory(stencil)
add_subdirectory(check)
add_subdirectory(job)
add_subdirectory(shots)
add_subdirectory(design)
add_subdirectory(report)
