# Lua modules for the specs in spec/drawing.
find_package(PkgConfig REQUIRED)
pkg_check_modules(window_systems REQUIRED IMPORTED_TARGET x11 x11-xcb xcb wayland-client)

foreach(module probe_renderer foreign_window)
  add_library(${module} MODULE "${CMAKE_CURRENT_LIST_DIR}/${module}.c")
  target_link_libraries(${module} PRIVATE vkpresent_warnings vkpresent_lua)
  set_target_properties(${module} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endforeach()

target_include_directories(probe_renderer PRIVATE "${PROJECT_SOURCE_DIR}/src/include")
target_link_libraries(probe_renderer PRIVATE Vulkan::Vulkan)
target_link_libraries(foreign_window PRIVATE PkgConfig::window_systems)
# The libraries that it brings in keep memory of their own, which would count as leaked once they were unloaded.
target_link_options(foreign_window PRIVATE LINKER:-z,nodelete)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(color "${PROJECT_SOURCE_DIR}/src/core/color")
  add_executable(apple_white "${CMAKE_CURRENT_LIST_DIR}/apple_white.c" "${color}/curve.c" "${color}/primaries.c")
  target_include_directories(apple_white PRIVATE "${PROJECT_SOURCE_DIR}/src" ${Vulkan_INCLUDE_DIRS})
  target_link_libraries(apple_white PRIVATE vkpresent_warnings m)
  set_target_properties(apple_white PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/spec")
endif()
