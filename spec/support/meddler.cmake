# Someone else's layer, with the faults that `vkpresent check` has to name or outlive.
add_library(meddler MODULE "${CMAKE_CURRENT_LIST_DIR}/meddler.c")
target_include_directories(meddler PRIVATE $<TARGET_PROPERTY:Vulkan::Vulkan,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(meddler PRIVATE vkpresent_warnings)
set_target_properties(meddler PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/spec/meddler")
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/spec/meddler/meddler.json" CONTENT [=[
{
    "file_format_version": "1.1.2",
    "layer": {
        "name": "VK_LAYER_MEDDLING_limiter", "type": "GLOBAL", "library_path": "./libmeddler.so",
        "api_version": "1.4.0", "implementation_version": "1", "description": "meddles with presenting",
        "functions": {"vkGetInstanceProcAddr": "meddler_instance_function", "vkGetDeviceProcAddr": "meddler_device_function"}
    }
}
]=])
