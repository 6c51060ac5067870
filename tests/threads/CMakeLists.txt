# Only a ThreadSanitizer build makes these, but the linter sees them in any.
add_library(tbb_annotations OBJECT EXCLUDE_FROM_ALL tbb_annotations.cpp)
target_link_libraries(tbb_annotations PUBLIC TBB::tbb)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS tbb_annotations.cpp)
file(READ tbb_annotations.cpp annotations)
string(REGEX REPLACE "\"\n *\"" "" annotations "${annotations}")  # a long name takes two lines
string(REGEX MATCHALL "_ZN3tbb[A-Za-z0-9_]+" wrapped "${annotations}")
list(TRANSFORM wrapped PREPEND "LINKER:--wrap=")
target_link_options(tbb_annotations INTERFACE ${wrapped})

add_executable(planted_races EXCLUDE_FROM_ALL planted_races.cpp)
target_link_libraries(planted_races PRIVATE tbb_annotations)

if(EBLOW_SANITIZE MATCHES thread)
  set_target_properties(planted_races PROPERTIES EXCLUDE_FROM_ALL OFF)
  target_link_libraries(eblow-solve PRIVATE tbb_annotations)
  add_test(NAME races COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/races_test.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(races PROPERTIES SKIP_RETURN_CODE 77)
endif()
