add_library(luasystem MODULE luasystem.c)
target_link_libraries(luasystem PRIVATE vkpresent_warnings vkpresent_lua)
set_target_properties(luasystem PROPERTIES PREFIX "" OUTPUT_NAME system LIBRARY_OUTPUT_DIRECTORY "${spec_dir}/busted")
