set(example_dir "${PROJECT_SOURCE_DIR}/examples/c")

find_package(SDL2 REQUIRED)
add_executable(sdl_triangle "${CMAKE_CURRENT_LIST_DIR}/window_sdl.c" "${example_dir}/device.c")
target_link_libraries(sdl_triangle PRIVATE c_triangle_drawing SDL2::SDL2)

add_executable(trials "${CMAKE_CURRENT_LIST_DIR}/trials.c" "${example_dir}/device.c" "${example_dir}/window_glfw.c")
target_link_libraries(trials PRIVATE vkpresent_warnings vkpresent::vkpresent glfw Threads::Threads)
target_link_options(trials PRIVATE "LINKER:--wrap=malloc,--wrap=calloc,--wrap=free")

foreach(program sdl_triangle trials)
  target_include_directories(${program} PRIVATE "${example_dir}")
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${spec_dir}")
endforeach()
