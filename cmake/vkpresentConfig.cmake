# Gives the targets vkpresent::vkpresent, which is static, and vkpresent::shared.
include(CMakeFindDependencyMacro)
find_dependency(Vulkan)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/vkpresentTargets.cmake")
