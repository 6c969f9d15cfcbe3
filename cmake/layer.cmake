# The Vulkan layer behind `simulate`. It lies beside the module, in a folder that no loader searches unless
# src/core/device/simulation.c names it.

file(STRINGS "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" has_vulkan_1_3 REGEX "#define VK_VERSION_1_3 ")
if(NOT has_vulkan_1_3 OR NOT EXISTS "${Vulkan_INCLUDE_DIR}/vulkan/vk_layer.h")
  message(STATUS "Leaving out simulation, which needs Vulkan's headers 1.3 or later")
  return()
endif()

file(GLOB layer_sources CONFIGURE_DEPENDS src/layer/*.c src/layer/installed/*.c)
foreach(name base/clock base/names base/system base/text color/color_space color/curve color/curve_table
    color/pixel_format color/primaries)
  list(APPEND layer_sources src/core/${name}.c)
endforeach()
add_library(vkpresent_layer MODULE ${layer_sources})
target_include_directories(vkpresent_layer PRIVATE
  src "${PROJECT_BINARY_DIR}/generated" $<TARGET_PROPERTY:Vulkan::Vulkan,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(vkpresent_layer PRIVATE $<$<PLATFORM_ID:Linux>:_GNU_SOURCE>
  $<$<BOOL:${MSVC}>:_CRT_SECURE_NO_WARNINGS>)
target_link_libraries(vkpresent_layer PRIVATE vkpresent_warnings Threads::Threads ${CMAKE_DL_LIBS} $<$<BOOL:${UNIX}>:m>)

set(layer_dir "${PROJECT_BINARY_DIR}/lib/vkpresent/vulkan")
set_target_properties(vkpresent_layer PROPERTIES
  PREFIX "" C_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY "$<1:${layer_dir}>")
if(WIN32)
  set(layer_library_path "..\\\\vkpresent_layer${CMAKE_SHARED_MODULE_SUFFIX}")
else()
  set(layer_library_path "../vkpresent_layer${CMAKE_SHARED_MODULE_SUFFIX}")
endif()
configure_file(src/layer/installed/manifest.json.in "${layer_dir}/explicit_layer.d/vkpresent_layer.json" @ONLY)

install(TARGETS vkpresent_layer LIBRARY DESTINATION "${VKPRESENT_LIB_DIR}/vkpresent/vulkan")
install(DIRECTORY "${layer_dir}/explicit_layer.d" DESTINATION "${VKPRESENT_LIB_DIR}/vkpresent/vulkan")
