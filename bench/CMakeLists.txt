if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

add_executable(floor floor.c floor_plain.c)
target_link_libraries(floor PRIVATE vkpresent_warnings Vulkan::Vulkan glfw)

add_executable(library floor.c floor_library.c)
target_link_libraries(library PRIVATE vkpresent_warnings vkpresent::vkpresent glfw)

add_executable(stopwatch stopwatch.c)
target_link_libraries(stopwatch PRIVATE vkpresent_warnings)

add_library(allocations MODULE allocations.c)
target_link_libraries(allocations PRIVATE vkpresent_warnings ${CMAKE_DL_LIBS})

if(NOT TARGET unlock)
  include("${PROJECT_SOURCE_DIR}/spec/support/unlock.cmake")
endif()

set(pixel_sources base/names color/color_space color/curve color/curve_table color/encoder
  color/encoding color/pixel_format color/pixels color/primaries)
list(TRANSFORM pixel_sources REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/core/\\0.c")
add_executable(pixels pixels.c ${pixel_sources})
target_include_directories(pixels PRIVATE $<TARGET_PROPERTY:vkpresent,INCLUDE_DIRECTORIES>)
# What it does not call is left out, with all that that would need.
target_compile_options(pixels PRIVATE -ffunction-sections -fdata-sections)
target_link_options(pixels PRIVATE -Wl,--gc-sections)
target_link_libraries(pixels PRIVATE vkpresent_warnings m)

find_program(WAYLAND_SCANNER wayland-scanner)
find_file(PRESENTATION_XML presentation-time.xml PATH_SUFFIXES share/wayland-protocols/stable/presentation-time)
if(WAYLAND_SCANNER AND PRESENTATION_XML)
  set(protocol "${PROJECT_BINARY_DIR}/generated/presentation-time")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/generated")
  execute_process(COMMAND "${WAYLAND_SCANNER}" client-header "${PRESENTATION_XML}" "${protocol}.h")
  execute_process(COMMAND "${WAYLAND_SCANNER}" private-code "${PRESENTATION_XML}" "${protocol}.c")
  add_library(observer MODULE observer.c "${protocol}.c")
  target_include_directories(observer SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/generated" "${Vulkan_INCLUDE_DIR}")
  target_link_libraries(observer PRIVATE vkpresent_warnings wayland-client ${CMAKE_DL_LIBS})
endif()
