cmake_minimum_required(VERSION 3.25)
project(eblow VERSION 1.2.0 DESCRIPTION "Stencil planner for electron-beam lithography"
        LANGUAGES CXX)

option(EBLOW_BUILD_CLI "Build eblow-solve and its packages" ${PROJECT_IS_TOP_LEVEL})
option(EBLOW_BUILD_TESTS "Build the tests; needs EBLOW_BUILD_CLI" ${PROJECT_IS_TOP_LEVEL})
option(EBLOW_BUILD_BENCH "Build the benchmark programs" OFF)
option(EBLOW_BUILD_FUZZERS "Build the libFuzzer programs; needs clang" OFF)
option(EBLOW_WERROR "Treat compiler warnings as errors" OFF)
option(EBLOW_UNITY "Compile each folder as one unit: a full build is faster, a small change slower" ON)
set(EBLOW_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(EBLOW_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "The public test data; tests that need it are skipped where it is absent")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # a library need not wait for those below it

# Fused multiply-adds round differently, and would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these falsely inside std::string, as on "text" + std::string.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread)
endif()
if(EBLOW_WERROR)
  add_compile_options(-Werror)
endif()
if(EBLOW_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(EBLOW_SANITIZE)
  add_compile_options(-fsanitize=${EBLOW_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${EBLOW_SANITIZE})
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Most of a small file's compile time goes to these headers. So a full build compiles them once,
# and each folder as one unit.
set(common_headers algorithm array atomic bit charconv chrono cmath cstring deque filesystem fstream
  functional limits map memory mutex numeric optional set span string tuple unordered_map
  unordered_set variant vector fmt/core.h)

# A target that precompiles headers for those of this directory and below, which have its flags.
function(eblow_precompile name)
  list(JOIN ARGN ">\n#include <" headers)
  file(CONFIGURE OUTPUT system_headers.hpp CONTENT "#include <@headers@>\n" @ONLY)
  if(EBLOW_UNITY)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
    add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    target_link_libraries(${name} PRIVATE fmt::fmt)
    target_precompile_headers(${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/system_headers.hpp)
    set(eblow_precompiled ${name} PARENT_SCOPE)
  endif()
endfunction()

# A unit is named by its path, such as osp_rows, and takes in that folder's subfolders too. So names
# that are local to a file must still be unique within it.
function(eblow_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${EBLOW_UNITY} UNITY_BUILD_MODE GROUP)
  if(eblow_precompiled)
    target_precompile_headers(${target} REUSE_FROM ${eblow_precompiled})
  endif()
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  get_target_property(home ${target} SOURCE_DIR)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${home})
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
    cmake_path(GET relative PARENT_PATH folder)
    string(REGEX MATCH "^[^/]*/?[^/]*" folder "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_property(SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)

eblow_precompile(eblow_system_headers ${common_headers})
add_subdirectory(lp)
add_subdirectory(osp)
eblow_compile_by_folder(eblow_support)
eblow_compile_by_folder(eblow_lp)
eblow_compile_by_folder(eblow_osp)
if(EBLOW_BUILD_CLI)
  add_subdirectory(cli)
  eblow_compile_by_folder(eblow_cli)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")  # it may refuse headers compiled at another -O level
    set_target_properties(eblow_cli PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(cli/packaging)
endif()

if(EBLOW_BUILD_TESTS AND EBLOW_BUILD_CLI)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EBLOW_BUILD_BENCH)
  add_subdirectory(bench)
endif()
