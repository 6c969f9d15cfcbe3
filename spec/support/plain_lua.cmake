find_library(LUA_HOST_LIBRARY NAMES lua5.4 lua54 lua REQUIRED)
add_executable(plain_lua plain_lua.c)
target_link_libraries(plain_lua PRIVATE vkpresent_warnings vkpresent_lua "${LUA_HOST_LIBRARY}" ${CMAKE_DL_LIBS})
set_target_properties(plain_lua PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${spec_dir}")
