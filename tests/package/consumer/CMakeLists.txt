# An outside project, which takes E-BLOW from EBLOW_GIT_URL if that is set, or else as installed.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(EBLOW_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(eblow GIT_REPOSITORY ${EBLOW_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(eblow)
else()
  find_package(eblow 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE eblow::lp eblow::osp)
