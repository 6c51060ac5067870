find_package(CLI11 REQUIRED)

add_library(eblow_cli STATIC
  commands/check.cpp
  commands/design.cpp
  commands/draw.cpp
  commands/export.cpp
  commands/expose.cpp
  commands/extract.cpp
  commands/generate.cpp
  commands/lp.cpp
  commands/plan.cpp
  commands/score.cpp
  commands/shots.cpp
  commands/sweep.cpp
  commands/verify.cpp
  framework/help.cpp
  framework/parser.cpp
  framework/program.cpp
  framework/syntax.cpp
  shared/checkpoint.cpp
  shared/inputs.cpp
  shared/job_summary.cpp
  shared/jobs.cpp
  shared/layer_arguments.cpp
  shared/layouts.cpp
  shared/pictures.cpp
  shared/search_arguments.cpp
  shared/shot_summary.cpp
  shared/summary.cpp
  shared/writer_arguments.cpp
  system/console.cpp
  system/folder_switch.cpp
  system/output_file.cpp
  system/output_folder.cpp
  system/signals.cpp)
target_link_libraries(eblow_cli PUBLIC eblow::osp fmt::fmt PRIVATE CLI11::CLI11)
target_compile_definitions(eblow_cli PUBLIC EBLOW_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and this way it compiles in half the time.
target_compile_options(eblow_cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(eblow-solve main.cpp)
target_link_libraries(eblow-solve PRIVATE eblow_cli)

# The man page and the bash completion come from the commands' own descriptions.
add_executable(write-manuals manuals/bash_completion.cpp manuals/main.cpp manuals/man_page.cpp)
target_link_libraries(write-manuals PRIVATE eblow_cli)
eblow_compile_by_folder(write-manuals)
set(man_page ${CMAKE_CURRENT_BINARY_DIR}/eblow-solve.1)
set(bash_completion ${CMAKE_CURRENT_BINARY_DIR}/eblow-solve.bash)
add_custom_command(OUTPUT ${man_page} ${bash_completion}
  COMMAND write-manuals ${man_page} ${bash_completion}
  DEPENDS write-manuals)
add_custom_target(manuals ALL DEPENDS ${man_page} ${bash_completion})
