find_package(benchmark REQUIRED)

function(eblow_add_bench name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE fmt::fmt)
  target_compile_definitions(${name} PRIVATE EBLOW_SHARED_DIR="${EBLOW_SHARED_DIR}")
endfunction()

eblow_add_bench(lp_bench lp_bench.cpp)
target_link_libraries(lp_bench PRIVATE eblow::lp benchmark::benchmark)

eblow_add_bench(lp_columns lp_columns.cpp)
target_link_libraries(lp_columns PRIVATE eblow::lp)

eblow_add_bench(paper_rounds paper_rounds.cpp)
target_link_libraries(paper_rounds PRIVATE eblow::osp)
