add_executable(careless "${CMAKE_CURRENT_LIST_DIR}/careless.c")
target_link_libraries(careless PRIVATE vkpresent_warnings Vulkan::Vulkan glfw)
set_target_properties(careless PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${spec_dir}")
