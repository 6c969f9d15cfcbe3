# The Lua module, with the library built into it, and the rest of the rock.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/library/*.c src/core/*.c src/bind/*.c)
add_library(vkpresent MODULE ${sources})
vkpresent_set_up(vkpresent)
target_compile_definitions(vkpresent PRIVATE VKP_VERSION="${PROJECT_VERSION}")
target_link_libraries(vkpresent PRIVATE vkpresent_lua Vulkan::Vulkan glfw PNG::PNG ${system_libraries})
set_target_properties(vkpresent PROPERTIES
  OUTPUT_NAME core PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/vkpresent")
# A library outside the system's folders must still be found after installing.
set_target_properties(vkpresent PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# A frame passes through a dozen small files, so inlining across them counts.
include(CheckIPOSupported)
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT WIN32)
  check_ipo_supported(RESULT has_ipo)
  set_target_properties(vkpresent PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${has_ipo})
endif()

install(TARGETS vkpresent LIBRARY DESTINATION "${VKPRESENT_LIB_DIR}/vkpresent")
install(DIRECTORY lua/vkpresent DESTINATION "${VKPRESENT_LUA_DIR}")
install(FILES src/include/vkpresent.h DESTINATION "${VKPRESENT_INCLUDE_DIR}")
if(VKPRESENT_BIN_DIR)
  file(READ bin/vkpresent command)
  string(REPLACE "lua5.4" "lua${VKPRESENT_LUA_VERSION}" command "${command}")
  file(WRITE "${PROJECT_BINARY_DIR}/generated/vkpresent" "${command}")
  install(PROGRAMS "${PROJECT_BINARY_DIR}/generated/vkpresent" DESTINATION "${VKPRESENT_BIN_DIR}")
endif()
if(VKPRESENT_DOC_DIR)
  install(FILES README.md LICENSE DESTINATION "${VKPRESENT_DOC_DIR}")
  install(DIRECTORY docs examples DESTINATION "${VKPRESENT_DOC_DIR}")
endif()

include(cmake/layer.cmake)
