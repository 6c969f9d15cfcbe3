# What the specs need. Nothing here is installed.
set(spec_dir "${PROJECT_BINARY_DIR}/spec")

file(GLOB layer_sources CONFIGURE_DEPENDS layer/*.c ../../src/layer/*.c)
add_library(test_layer MODULE ${layer_sources} ../../src/core/base/system.c)
target_compile_definitions(test_layer PRIVATE _GNU_SOURCE)
target_include_directories(test_layer PRIVATE ../../src
  $<TARGET_PROPERTY:Vulkan::Vulkan,INTERFACE_INCLUDE_DIRECTORIES> $<TARGET_PROPERTY:glfw,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(test_layer PRIVATE vkpresent_warnings Threads::Threads ${CMAKE_DL_LIBS})
# It is preloaded into whatever a spec starts, so it must not need a sanitizer's run-time library.
target_compile_options(test_layer PRIVATE -fno-sanitize=all)
target_link_options(test_layer PRIVATE -fno-sanitize=all LINKER:-z,nodelete)
set_target_properties(test_layer PROPERTIES C_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY "${spec_dir}")

# Only an implicit layer sees the calls made before there is an instance.
file(GENERATE OUTPUT "${spec_dir}/vulkan/implicit_layer.d/watch.json" INPUT "${CMAKE_CURRENT_SOURCE_DIR}/layer/watch.json.in")
file(GENERATE OUTPUT "${spec_dir}/layers/fake.json" INPUT "${CMAKE_CURRENT_SOURCE_DIR}/layer/fake.json.in")
configure_file("${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" "${spec_dir}/vulkan_core.h" COPYONLY)
configure_file(leaks.supp "${spec_dir}/leaks.supp" COPYONLY)

# Other programs and modules for specs each bring a .cmake file.
file(GLOB extras CONFIGURE_DEPENDS *.cmake */*.cmake)
foreach(extra IN LISTS extras)
  include("${extra}")
endforeach()
