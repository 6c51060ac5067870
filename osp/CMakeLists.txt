add_library(eblow_osp STATIC)
add_library(eblow::osp ALIAS eblow_osp)
target_link_libraries(eblow_osp PUBLIC eblow::lp PRIVATE fmt::fmt TBB::tbb)

find_package(Boost REQUIRED)  # Polygon and Sort are headers only, and stay out of ours
target_include_directories(eblow_osp SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})

# The installed headers. What they declare stays compatible in every later release.
target_sources(eblow_osp PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR} FILES
  io/plan_file.hpp
  io/read_options.hpp
  io/table_file.hpp
  model/check.hpp
  model/measure.hpp
  model/plan.hpp
  model/table.hpp
  planner.hpp)

target_sources(eblow_osp PRIVATE
  kept_plan.cpp
  methods.cpp
  planner.cpp
  run_record.cpp
  score.cpp
  start_plan.cpp
  sweep.cpp)

add_subdirectory(free)
add_subdirectory(io)
add_subdirectory(layout)
add_subdirectory(model)
add_subdirectory(report)
add_subdirectory(rows)
add_subdirectory(search)
