# The benchmarks include this too.
add_library(unlock MODULE "${CMAKE_CURRENT_LIST_DIR}/unlock.c")
target_compile_definitions(unlock PRIVATE _GNU_SOURCE)
target_include_directories(unlock SYSTEM PRIVATE "${Vulkan_INCLUDE_DIR}")
target_link_libraries(unlock PRIVATE vkpresent_warnings ${CMAKE_DL_LIBS})
set_target_properties(unlock PROPERTIES C_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/spec")
file(WRITE "${PROJECT_BINARY_DIR}/spec/unlock.json"
  [[{"file_format_version": "1.0.0", "ICD": {"library_path": "./libunlock.so", "api_version": "1.4.0"}}]])
