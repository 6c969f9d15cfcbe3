/* A window with no client API. What a frame needs to know of it is cached, as asking X11 is a round trip. */
#ifndef VKP_WINDOW_H
#define VKP_WINDOW_H

#include "core/base/ownership.h"
#include "display.h"
#include "events.h"
#include "native_handles.h"

enum { VKP_MAX_TITLE = 2048 }; /* a longer one can overflow a Wayland message */

typedef struct {
    const char *title;
    uint32_t width, height;
    VkpSwitch resizable, visible, decorated, transparent, fullscreen;
    VkpSelector monitor;
    uint32_t platform;
} VkpWindowRequest;

typedef struct {
    VkpNode node;
    GLFWwindow *handle;
    VkpNative native;
    char title[VKP_MAX_TITLE + 1];
    bool resizable, decorated, transparent;
    bool hidden, minimized;
    bool gone;         /* destroyed by another program */
    uint32_t remapped; /* counts the showings and rescalings that spoil a swapchain */
    VkExtent2D size, framebuffer;
    VkRect2D before_fullscreen;
    VkExtent2D last_filled;  /* the size of the monitor when it last left fullscreen */
    bool resizing;           /* a new size was asked for, and has not come yet */
    double minimizing_until; /* the same for minimising, with the time at which we give up */
    struct VkpPointer {
        bool has_moved;
        double x, y;
    } pointer;
    VkpEventQueue events;
} VkpWindow;

VkpWindow *vkp_window_create(VkpGraph *graph, const VkpWindowRequest *request, VkpError *error);

/* The window of ours that these handles belong to, if any. */
VkpWindow *vkp_window_find(const VkpGraph *graph, const VkpNative *native);

/* Asks the window system, and brings `size`, `framebuffer` and `gone` up to date. */
void vkp_window_measure(VkpWindow *window);

/* Why nothing may be presented to it just now ("minimised"), or NULL. */
const char *vkp_window_obstacle(const VkpWindow *window);

void vkp_window_set_size(VkpWindow *window, VkExtent2D size);
void vkp_window_set_title(VkpWindow *window, const char *title);
bool vkp_window_set_fullscreen(VkpWindow *window, bool on, const VkpSelector *monitor, VkpError *error);
void vkp_window_minimize(VkpWindow *window);
void vkp_window_restore(VkpWindow *window);
void vkp_window_show(VkpWindow *window);
void vkp_window_hide(VkpWindow *window);

/* The number of the monitor that it fills, or 0. */
uint32_t vkp_window_monitor(const VkpWindow *window);

#endif
