find_package(CLI11 REQUIRED)

add_library(eblow_cli STATIC
  commands/checkpoint.cpp
  commands/generate.cpp
  commands/inputs.cpp
  commands/plan.cpp
  commands/score.cpp
  commands/search_arguments.cpp
  commands/summary.cpp
  commands/sweep.cpp
  commands/verify.cpp
  framework/console.cpp
  framework/help.cpp
  framework/output_file.cpp
  framework/parser.cpp
  framework/program.cpp
  framework/signals.cpp
  framework/syntax.cpp)
target_link_libraries(eblow_cli PUBLIC eblow::osp fmt::fmt PRIVATE CLI11::CLI11)
target_compile_definitions(eblow_cli PUBLIC EBLOW_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and this way it compiles in half the time.
target_compile_options(eblow_cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(eblow-solve main.cpp)
target_link_libraries(eblow-solve PRIVATE eblow_cli)
