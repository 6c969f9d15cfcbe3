# Builds as part of vkpresent, or on its own: see docs/renderer.md.
cmake_minimum_required(VERSION 3.18)
project(embed LANGUAGES C)

find_package(Vulkan REQUIRED)
find_path(LUA_INCLUDE_DIR lua.h PATH_SUFFIXES lua5.4 lua-5.4 lua54 REQUIRED)
find_library(LUA_LIBRARY NAMES lua5.4 lua-5.4 lua54 lua REQUIRED)

add_executable(embed embed.c)
target_include_directories(embed SYSTEM PRIVATE "${LUA_INCLUDE_DIR}")
target_link_libraries(embed PRIVATE Vulkan::Vulkan "${LUA_LIBRARY}" $<TARGET_NAME_IF_EXISTS:vkpresent_warnings>)
set_target_properties(embed PROPERTIES C_STANDARD 11 ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/bin")
