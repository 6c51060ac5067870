add_library(eblow_lp STATIC)
add_library(eblow::lp ALIAS eblow_lp)
target_compile_features(eblow_lp PUBLIC cxx_std_20)
target_link_libraries(eblow_lp PRIVATE fmt::fmt ZLIB::ZLIB BZip2::BZip2 TBB::tbb)

# The installed headers. What they declare stays compatible in every later release.
target_sources(eblow_lp PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR} FILES
  core/solution.hpp
  io/mps_file.hpp
  model.hpp
  mps.hpp
  solver.hpp
  support/indexed_vector.hpp
  support/input_error.hpp
  support/interrupt.hpp)

target_sources(eblow_lp PRIVATE
  $<TARGET_OBJECTS:eblow_support>
  model.cpp
  solver.cpp)

add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(linalg)
add_subdirectory(presolve)
add_subdirectory(simplex)
add_subdirectory(interior)
add_subdirectory(strategy)
add_subdirectory(io)
