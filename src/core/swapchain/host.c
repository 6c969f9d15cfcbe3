#include "host.h"

#include "core/window/monitor_rate.h"
#include <stdlib.h>
#include <string.h>

/* Ctrl-C is answered between the parts of a wait. */
static const double LONGEST_WAIT = 0.1;

static void query_window(void *context, VkpWindowState *state) {
    const VkpWindow *window = ((const VkpSwapchain *)context)->surface->window;
    *state = (VkpWindowState){window->framebuffer, vkp_window_obstacle(window), window->remapped,
                              vkp_display_holdups()};
}

static void handle_events(void *context, double timeout) {
    VkpWindow *window = ((VkpSwapchain *)context)->surface->window;
    /* Nothing else would notice that a minimised window has been destroyed. */
    if (window && timeout > 0) vkp_window_measure(window);
    vkp_display_poll(timeout);
}

static void query_monitors(void *context, double *rate, double *fastest_rate) {
    static const double WITHOUT_A_DISPLAY = 60;
    const VkpSwapchain *swapchain = context;
    VkpWindow *window = swapchain->surface->window;
    *rate = *fastest_rate = swapchain->device->instance->simulation.refresh_rate;
    if (*rate > 0) return;
    if (vkp_surface_platform(swapchain->surface) == VKP_SURFACE_HEADLESS) *fastest_rate = WITHOUT_A_DISPLAY;
    if (window) *rate = vkp_monitor_rate(window);
    if (*rate > 0) *fastest_rate = vkp_fastest_monitor_rate();
}

static VkSurfaceKHR replace_surface(void *context) {
    VkpSwapchain *swapchain = context;
    VkpError error;
    free(swapchain->surface_failure);
    vkp_surface_forget(swapchain->surface);
    swapchain->surface_failure =
        vkp_surface_revive(swapchain->surface, &error) ? NULL : strdup(error.message.data);
    return swapchain->surface->handle;
}

static void lock_queue(void *context, VkQueue queue, bool take) {
    vkp_lock_queue(&((const VkpSwapchain *)context)->device->vulkan, queue, take);
}

static void free_generation(void *context, void *generation) {
    (void)context;
    vkp_generation_destroy(generation);
}

static VkpPresenter *any_other_presenter(const VkpSwapchain *swapchain) {
    VKP_EACH_OF_TYPE(link, swapchain->device->node.graph, VKP_SWAPCHAIN) {
        if (link->node != &swapchain->node) return ((VkpSwapchain *)link->node)->presenter;
    }
    return NULL;
}

static void add_wayland_handles(const VkpSwapchain *swapchain, VkpPresenterInfo *info) {
    const VkpSurface *surface = swapchain->surface;
    const VkpNative *native = surface->window ? &surface->window->native : &surface->native;
    /* Beside a simulated display, the compositor would tell of the real one. */
    if (native->platform != VKP_SURFACE_WAYLAND || swapchain->device->instance->simulation.refresh_rate > 0)
        return;
    info->wl_display = (void *)(uintptr_t)native->display;
    info->wl_surface = (void *)(uintptr_t)native->window;
}

VkpPresenterInfo vkp_describe_for_presenter(VkpSwapchain *swapchain) {
    const VkpVulkan *vulkan = &swapchain->device->vulkan;
    const VkpWindow *window = swapchain->surface->window;
    VkpPresenterInfo info = {
        .instance = vulkan->instance,
        .gpu = vulkan->gpu,
        .device = vulkan->device,
        .surface = swapchain->surface->handle,
        .queue = swapchain->graphics_queue,
        .queue_family = swapchain->graphics_family,
        .present_queue = vkp_device_present_queue(swapchain->device, swapchain->present_family),
        .present_family = swapchain->present_family,
        .get_instance_proc_addr = vkGetInstanceProcAddr,
        .api_version = vulkan->api_version,
        .instance_extensions = {vulkan->instance_extensions.count, vulkan->instance_extensions.items},
        .device_extensions = {vulkan->device_extensions.count, vulkan->device_extensions.items},
        .features = vulkan->features,
        .instance_has_all = vulkan->instance_has_all,
        .device_has_all = vulkan->device_has_all,
        .transparent = window && window->transparent,
        .same_loop_as = any_other_presenter(swapchain),
        .longest_wait = LONGEST_WAIT,
        .context = swapchain,
        .query_window = window ? query_window : NULL,
        .handle_events = handle_events,
        .query_monitors = query_monitors,
        .replace_surface = replace_surface,
        .lock_queue = lock_queue,
        .free_swapchain_data = free_generation,
    };
    add_wayland_handles(swapchain, &info);
    return info;
}
