/* A surface on one of our windows, on a foreign window or on nothing; or one that someone else made. */
#ifndef VKP_SURFACE_H
#define VKP_SURFACE_H

#include "core/window/window.h"
#include "instance.h"

typedef struct VkpSurface {
    VkpNode node;
    VkpInstance *instance;
    VkpWindow *window;   /* NULL unless the window is ours */
    VkpNative native;    /* zeroed when GLFW makes the surface */
    VkSurfaceKHR handle; /* null once it is lost, until another is made */
    bool is_adopted;
    struct VkpSurface *original; /* of an adopted one, if the handle is one that we made */
} VkpSurface;

VkpSurface *vkp_surface_create(VkpInstance *instance, VkpWindow *window, VkpNative native, VkpError *error);

VkpSurface *vkp_surface_adopt(VkpInstance *instance, uint64_t handle, VkpNative native, VkpError *error);

/* Makes a handle if there is none, and fails with surface_lost if it cannot. */
bool vkp_surface_revive(VkpSurface *surface, VkpError *error);

VkpWindowFacts vkp_window_facts(const VkpSurface *surface);

/* Drops a handle that Vulkan called lost. No VkSwapchainKHR may be left on it. */
void vkp_surface_forget(VkpSurface *surface);

/* Whether two surfaces show in the same place, so that only one of them can have a swapchain. */
bool vkp_surface_shares_window(const VkpSurface *a, const VkpSurface *b);

/* VKP_SURFACE_BY_GLFW where it is not known. */
VkpSurfacePlatform vkp_surface_platform(const VkpSurface *surface);

bool vkp_surface_is_supported(VkpSurface *surface, VkPhysicalDevice gpu, uint32_t family, bool *supported,
                              VkpError *error);

#endif
