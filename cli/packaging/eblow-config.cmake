include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(TBB)
find_dependency(ZLIB)
find_dependency(BZip2)

include(${CMAKE_CURRENT_LIST_DIR}/eblow-targets.cmake)
