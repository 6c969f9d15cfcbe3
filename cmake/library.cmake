# libvkpresent, static and shared, with what pkg-config and find_package need to find it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(vkpresent_objects OBJECT ${library_sources})
vkpresent_set_up(vkpresent_objects)
target_compile_definitions(vkpresent_objects PRIVATE VKP_BUILDING_SHARED)
target_include_directories(vkpresent_objects SYSTEM PRIVATE "${Vulkan_INCLUDE_DIR}")
set_target_properties(vkpresent_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)

# A frame passes through these small files. Compiled as one they are inlined, with no need for link-time optimization.
set(other_sources ${library_sources})
list(FILTER other_sources EXCLUDE REGEX "/(acquire|present|present_info|frame|in_flight|timing|stats|histogram|sync|clock)\\.c$")
set_source_files_properties(${other_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(vkpresent_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)

foreach(kind static shared)
  string(TOUPPER ${kind} type)
  add_library(vkpresent_${kind} ${type} $<TARGET_OBJECTS:vkpresent_objects>)
  target_include_directories(vkpresent_${kind} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(vkpresent_${kind} INTERFACE Vulkan::Vulkan PRIVATE ${system_libraries})
  set_target_properties(vkpresent_${kind} PROPERTIES OUTPUT_NAME vkpresent)
endforeach()
# The static one has the plain name, as a program that is linked with it runs wherever it is copied.
set_target_properties(vkpresent_static PROPERTIES EXPORT_NAME vkpresent)
set_target_properties(vkpresent_shared PROPERTIES EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION 0)
if(MSVC)
  set_target_properties(vkpresent_static PROPERTIES OUTPUT_NAME vkpresent_static)
endif()
add_library(vkpresent::vkpresent ALIAS vkpresent_static)
add_library(vkpresent::shared ALIAS vkpresent_shared)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/vkpresent")
set(generated "${PROJECT_BINARY_DIR}/generated")
install(TARGETS vkpresent_static vkpresent_shared EXPORT vkpresentTargets)
install(FILES src/include/vkpresent_swapchain.h TYPE INCLUDE)
install(EXPORT vkpresentTargets NAMESPACE vkpresent:: DESTINATION "${package_dir}")
write_basic_package_version_file("${generated}/vkpresentConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES cmake/vkpresentConfig.cmake "${generated}/vkpresentConfigVersion.cmake" DESTINATION "${package_dir}")

# Its paths are relative to itself, so that `cmake --install --prefix` works, and so does moving the prefix.
set(pc_dir "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
file(RELATIVE_PATH pc_to_include "${pc_dir}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
if(UNIX)
  set(pc_private_libraries "-pthread -lm")
  if(CMAKE_DL_LIBS)
    string(APPEND pc_private_libraries " -l${CMAKE_DL_LIBS}")
  endif()
endif()
configure_file(cmake/vkpresent.pc.in "${generated}/vkpresent.pc" @ONLY)
install(FILES "${generated}/vkpresent.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
