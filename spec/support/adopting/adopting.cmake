# Lua modules for the specs in spec/adopting.
foreach(module foreign_vulkan submitter)
  add_library(${module} MODULE "${CMAKE_CURRENT_LIST_DIR}/${module}.c")
  target_include_directories(${module} PRIVATE "${PROJECT_SOURCE_DIR}/src/include")
  target_link_libraries(${module} PRIVATE vkpresent_warnings vkpresent_lua Vulkan::Vulkan)
  set_target_properties(${module} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endforeach()
