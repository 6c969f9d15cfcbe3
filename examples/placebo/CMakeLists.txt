# Builds as part of vkpresent, or on its own: see docs/renderer.md.
cmake_minimum_required(VERSION 3.18)
project(placebo LANGUAGES C)

find_package(Vulkan REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libplacebo REQUIRED IMPORTED_TARGET libplacebo)
find_path(LUA_INCLUDE_DIR lua.h PATH_SUFFIXES lua5.4 lua-5.4 lua54 REQUIRED)
find_path(VKPRESENT_HEADER_DIR vkpresent.h HINTS "${PROJECT_SOURCE_DIR}/../../src/include" REQUIRED)

add_library(placebo MODULE placebo.c)
target_include_directories(placebo PRIVATE "${VKPRESENT_HEADER_DIR}")
target_include_directories(placebo SYSTEM PRIVATE "${LUA_INCLUDE_DIR}")
target_link_libraries(placebo PRIVATE PkgConfig::libplacebo Vulkan::Vulkan $<TARGET_NAME_IF_EXISTS:vkpresent_warnings>)
set_target_properties(placebo PROPERTIES PREFIX "" C_STANDARD 11 LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib")
