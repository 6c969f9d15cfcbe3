add_library(declarations OBJECT declarations.c)
target_include_directories(declarations PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(declarations PRIVATE vkpresent_warnings Vulkan::Vulkan glfw)
