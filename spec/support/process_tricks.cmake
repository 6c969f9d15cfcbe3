add_library(process_tricks MODULE process_tricks.c)
target_link_libraries(process_tricks PRIVATE vkpresent_warnings vkpresent_lua X11)
target_link_options(process_tricks PRIVATE LINKER:-z,nodelete)
set_target_properties(process_tricks PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
