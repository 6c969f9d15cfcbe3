# The target vkpresent_lua: what a Lua module needs in order to build.
# A module takes Lua's functions from its host, so only Windows links a library.

string(REPLACE "." "" lua_digits "${VKPRESENT_LUA_VERSION}")
set(lua_names lua${VKPRESENT_LUA_VERSION} lua-${VKPRESENT_LUA_VERSION} lua${lua_digits} lua)
find_path(LUA_INCLUDE_DIR lua.h PATH_SUFFIXES ${lua_names})
if(NOT LUA_INCLUDE_DIR AND VKPRESENT_MODULE STREQUAL "AUTO")
  return()
elseif(NOT LUA_INCLUDE_DIR)
  message(FATAL_ERROR "Lua ${VKPRESENT_LUA_VERSION}'s headers were not found: install them, or set LUA_INCLUDE_DIR")
endif()

add_library(vkpresent_lua INTERFACE)
target_include_directories(vkpresent_lua SYSTEM INTERFACE "${LUA_INCLUDE_DIR}")
if(WIN32)
  find_library(LUA_LIBRARY NAMES ${lua_names})
  target_link_libraries(vkpresent_lua INTERFACE "${LUA_LIBRARY}")
elseif(APPLE)
  target_link_options(vkpresent_lua INTERFACE "LINKER:-undefined,dynamic_lookup")
endif()
