target_link_libraries(eblow_osp PRIVATE ZLIB::ZLIB)

# Parts of a job are joined only by the release that made them.
set_property(SOURCE part_format.cpp TARGET_DIRECTORY eblow_osp
             PROPERTY COMPILE_DEFINITIONS EBLOW_RELEASE="${PROJECT_VERSION}")

target_sources(eblow_osp PRIVATE
  checked_job.cpp
  drawing.cpp
  expose.cpp
  field_count.cpp
  footprint.cpp
  inputs.cpp
  job_file.cpp
  kind_work.cpp
  layer_warnings.cpp
  layer_work.cpp
  leftovers.cpp
  match/bundles.cpp
  match/cover_problem.cpp
  match/fitting.cpp
  match/harm.cpp
  match/pattern.cpp
  match/matcher.cpp
  match/packing.cpp
  match/locating.cpp
  match/soft_cover.cpp
  match/window_search.cpp
  part_format.cpp
  parts.cpp
  periodic/area_job.cpp
  periodic/block_cover.cpp
  periodic/block_grid.cpp
  periodic/elements.cpp
  periodic/form_plan.cpp
  periodic/framing.cpp
  periodic/growth.cpp
  periodic/seeds.cpp
  periodic/survey.cpp
  periodic/surveyor.cpp
  plain_job.cpp
  run.cpp
  seams.cpp
  summary.cpp
  tally.cpp
  tile.cpp
  tiling.cpp)
