cmake_minimum_required(VERSION 3.16)
project(vkpresent VERSION 0.3.0 LANGUAGES C)

option(VKPRESENT_STRICT "Treat warnings as errors" OFF)
option(VKPRESENT_SPECS "Build what the specs need" OFF)
option(VKPRESENT_BENCH "Build what the benchmarks need" OFF)
set(VKPRESENT_LUA_VERSION "5.4" CACHE STRING "The version of Lua to look for and install for: 5.4 or 5.5")
set(VKPRESENT_LUA_DIR "share/lua/${VKPRESENT_LUA_VERSION}" CACHE STRING "Where the Lua modules are installed")
set(VKPRESENT_LIB_DIR "lib/lua/${VKPRESENT_LUA_VERSION}" CACHE STRING "Where the C module is installed")
set(VKPRESENT_INCLUDE_DIR "include" CACHE STRING "Where vkpresent.h is installed")
set(VKPRESENT_BIN_DIR "bin" CACHE STRING "Where the command is installed; empty for nowhere")
set(VKPRESENT_DOC_DIR "" CACHE STRING "Where the manual and the examples are installed; empty for nowhere")

# LuaRocks gives Windows' paths with backslashes, which the install script would read as escapes.
foreach(path VKPRESENT_LUA_DIR VKPRESENT_LIB_DIR VKPRESENT_INCLUDE_DIR VKPRESENT_BIN_DIR VKPRESENT_DOC_DIR
    LUA_INCLUDE_DIR LUA_LIBRARY Vulkan_ROOT glfw3_ROOT PNG_ROOT)
  if(DEFINED ${path})
    string(REPLACE "\\" "/" ${path} "${${path}}")
  endif()
endforeach()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)

find_package(Vulkan REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(PNG REQUIRED)
find_package(Threads REQUIRED)
include(cmake/lua.cmake)
include(cmake/names.cmake)

add_library(vkpresent_warnings INTERFACE)
if(VKPRESENT_STRICT)
  target_compile_options(vkpresent_warnings INTERFACE
    -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes -Wmissing-prototypes
    -Wformat=2 -Wundef -Wvla -Werror)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/core/*.c src/bind/*.c)
add_library(vkpresent MODULE ${sources})
vkpresent_generate_names("${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" "${PROJECT_BINARY_DIR}/generated/names.inc")
target_include_directories(vkpresent PRIVATE src src/include "${PROJECT_BINARY_DIR}/generated")
target_compile_definitions(vkpresent PRIVATE VKP_VERSION="${PROJECT_VERSION}" $<$<PLATFORM_ID:Linux>:_GNU_SOURCE>)
target_link_libraries(vkpresent PRIVATE
  vkpresent_warnings vkpresent_lua Vulkan::Vulkan glfw PNG::PNG Threads::Threads ${CMAKE_DL_LIBS} $<$<BOOL:${UNIX}>:m>)
set_target_properties(vkpresent PROPERTIES
  OUTPUT_NAME core PREFIX "" C_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/vkpresent")
# A library outside the system's folders must still be found after installing.
set_target_properties(vkpresent PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(MSVC)
  target_compile_definitions(vkpresent PRIVATE _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS)
  target_compile_options(vkpresent PRIVATE /utf-8)
endif()

# A frame passes through a dozen small files, so inlining across them counts.
include(CheckIPOSupported)
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT WIN32)
  check_ipo_supported(RESULT has_ipo)
  set_target_properties(vkpresent PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${has_ipo})
endif()

install(TARGETS vkpresent LIBRARY DESTINATION "${VKPRESENT_LIB_DIR}/vkpresent")
install(DIRECTORY lua/vkpresent DESTINATION "${VKPRESENT_LUA_DIR}")
install(FILES src/include/vkpresent.h DESTINATION "${VKPRESENT_INCLUDE_DIR}")
if(VKPRESENT_BIN_DIR)
  file(READ bin/vkpresent command)
  string(REPLACE "lua5.4" "lua${VKPRESENT_LUA_VERSION}" command "${command}")
  file(WRITE "${PROJECT_BINARY_DIR}/generated/vkpresent" "${command}")
  install(PROGRAMS "${PROJECT_BINARY_DIR}/generated/vkpresent" DESTINATION "${VKPRESENT_BIN_DIR}")
endif()
if(VKPRESENT_DOC_DIR)
  install(FILES README.md LICENSE DESTINATION "${VKPRESENT_DOC_DIR}")
  install(DIRECTORY docs examples DESTINATION "${VKPRESENT_DOC_DIR}")
endif()

include(cmake/layer.cmake)

if(VKPRESENT_SPECS)
  add_subdirectory(spec/support)
  add_subdirectory(examples/triangle)
  add_subdirectory(examples/placebo)
  add_subdirectory(examples/embed)
endif()
if(VKPRESENT_BENCH)
  add_subdirectory(bench)
endif()
