# Builds as part of vkpresent, or on its own against the installed library: see docs/c.md.
cmake_minimum_required(VERSION 3.18)
project(c_triangle LANGUAGES C)

if(NOT TARGET vkpresent::vkpresent)
  find_package(vkpresent REQUIRED)
endif()
find_package(glfw3 3.3 REQUIRED)
find_program(GLSLANG NAMES glslangValidator glslang REQUIRED)

# Each shader becomes a list of SPIR-V words, which triangle.c includes.
foreach(shader triangle.vert triangle.frag)
  add_custom_command(OUTPUT ${shader}.inc DEPENDS ../triangle/${shader} VERBATIM
    COMMAND "${GLSLANG}" --quiet -V -x -o ${shader}.inc "${PROJECT_SOURCE_DIR}/../triangle/${shader}")
endforeach()

# All that does not depend on the window system.
add_library(c_triangle_drawing OBJECT triangle.c triangle.vert.inc triangle.frag.inc)
target_include_directories(c_triangle_drawing PRIVATE "${PROJECT_BINARY_DIR}")
target_link_libraries(c_triangle_drawing PUBLIC vkpresent::vkpresent $<TARGET_NAME_IF_EXISTS:vkpresent_warnings>)

add_executable(c_triangle device.c window_glfw.c)
target_link_libraries(c_triangle PRIVATE c_triangle_drawing glfw)
