set(timing_dir "${PROJECT_SOURCE_DIR}/src/library/timing")
set(pure_files deadline.c pacer.c pacer_feedback.c refresh.c work.c)
list(TRANSFORM pure_files PREPEND "${timing_dir}/")
add_library(pure_pacer MODULE pacer.c ${pure_files})
target_include_directories(pure_pacer PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(pure_pacer PRIVATE vkpresent_warnings vkpresent_lua Vulkan::Vulkan m)
set_target_properties(pure_pacer PROPERTIES
  PREFIX "" C_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
