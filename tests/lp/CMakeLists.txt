eblow_add_test(lp_tests
  command_test.cpp
  edits_test.cpp
  expectations.cpp
  interior_test.cpp
  presolve/folding_test.cpp
  io/lp_format_test.cpp
  io/mps_fields_test.cpp
  io/mps_test.cpp
  live_solver_test.cpp
  numerics_test.cpp
  peers_test.cpp
  planted_model.cpp
  presolve/presolve_test.cpp
  random_model.cpp
  ranging_test.cpp
  simplex/simplex_parts_test.cpp
  simplex/working_set_test.cpp
  solver_test.cpp
  warm_start_test.cpp)
target_link_libraries(lp_tests PRIVATE cli_harness eblow::lp)

eblow_add_peer_test(mps_against_peers io/peer_files.py mps)
eblow_add_peer_test(lp_files_from_peers io/peer_files.py lp ${EBLOW_SHARED_DIR})

# The manual's example, which must print what the manual shows.
set(manual ${PROJECT_SOURCE_DIR}/lp/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} page)
string(REGEX MATCH "```cpp\n([^`]+)```\n\n```text\n([^`]+)```" example "${page}")
set(example_code "${CMAKE_MATCH_1}")
set(example_output "${CMAKE_MATCH_2}")
file(CONFIGURE OUTPUT example.cpp CONTENT "${example_code}" @ONLY)
add_executable(lp_example ${CMAKE_CURRENT_BINARY_DIR}/example.cpp)
target_link_libraries(lp_example PRIVATE eblow::lp)
add_test(NAME lp_example COMMAND lp_example)
set_tests_properties(lp_example PROPERTIES PASS_REGULAR_EXPRESSION "^${example_output}$")

add_subdirectory(support)
