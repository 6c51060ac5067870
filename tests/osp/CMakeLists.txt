add_subdirectory(free)
add_subdirectory(io)
add_subdirectory(model)
add_subdirectory(search)
