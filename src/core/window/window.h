/* A window with no client API. What a frame needs to know of it is cached, as asking X11 is a round trip. */
#ifndef VKP_WINDOW_H
#define VKP_WINDOW_H

#include "core/ownership/ownership.h"
#include "events.h"
#include "monitors.h"
#include "native_handles.h"

enum {
    VKP_MAX_TITLE = 2048,       /* a longer one can overflow a Wayland message */
    VKP_MAX_APP_ID = 255,       /* GLFW cuts a longer one short */
    VKP_MAX_COORDINATE = 32767, /* X11's have 16 bits */
};

typedef struct {
    bool is_given;
    int32_t value;
} VkpCoordinate;

/* A width of 0 stands for none, and a rate of 0 for any or an unknown one. */
typedef struct {
    uint32_t width, height, refresh_rate;
} VkpVideoMode;

/* How a window is to fill a monitor. */
typedef struct {
    VkpMonitorChoice choice;
    VkpVideoMode asked, mode;
    VkpText why_mode;
} VkpFullscreen;

typedef struct {
    const char *title, *app_id;
    uint32_t width, height;
    VkpSwitch resizable, visible, decorated, transparent, fullscreen, focused;
    VkpSelector monitor;
    VkpVideoMode video_mode;
    VkpCoordinate x, y;
    uint32_t platform;
} VkpWindowRequest;

typedef struct VkpWindow {
    VkpNode node;
    struct VkpWindow *next_listener;
    GLFWwindow *handle;
    VkpNative native;
    char title[VKP_MAX_TITLE + 1], app_id[VKP_MAX_APP_ID + 1];
    bool resizable, decorated, transparent, takes_focus;
    bool hidden, minimized;
    bool fullscreen;   /* as last seen */
    bool gone;         /* destroyed by another program, or lost with the display */
    uint32_t remapped; /* counts the showings and rescalings that spoil a swapchain */
    float scale;
    VkExtent2D size, framebuffer;
    VkRect2D before_fullscreen;
    bool size_is_due, position_is_due;     /* that part of it was asked for during fullscreen */
    bool is_placed;                        /* the script has given it a position */
    VkpVideoMode video_mode, desktop_mode; /* in fullscreen: the one asked for, and the monitor's before */
    struct VkpWindowWhy {                  /* each is empty while there is nothing to say */
        VkpText monitor, video_mode, position;
        const char *opaque; /* though it was to be transparent */
    } why;
    struct VkpReframing {
        double until;
        int corrections;
    } reframing;       /* after fullscreen: how long, and how often, a late frame may be made up for */
    struct VkpResize { /* on Wayland, the latest that the script asked for */
        VkExtent2D from, to;
        double until;
        int repeats;
    } resize;
    VkExtent2D last_filled;  /* the size of the monitor when it last left fullscreen */
    bool resizing;           /* a new size was asked for, and has not come yet */
    double minimizing_until; /* the same for minimising, with the time at which we give up */
    struct VkpPointer {
        bool has_moved;
        double x, y;
    } pointer;
    struct VkpDrag { /* the latest with the left button, for a shader's iMouse */
        struct VkpPointer from, to;
        double scale; /* pixels to the pointer's unit, or 0 before the first click */
        bool is_held;
        uint64_t first_frame; /* 1 + the number of the first that a shader saw it in, or 0 */
    } drag;
    VkpEventQueue events;
} VkpWindow;

VkpWindow *vkp_window_create(VkpGraph *graph, const VkpWindowRequest *request, VkpError *error);

/* The window of ours that these handles belong to, if any. */
VkpWindow *vkp_window_find(const VkpGraph *graph, const VkpNative *native);

/* Why nothing may be presented to it just now ("minimised"), or NULL. */
const char *vkp_window_obstacle(const VkpWindow *window);

void vkp_window_set_title(VkpWindow *window, const char *title);

/* Where the pointer is by now, from the window's top left. */
void vkp_window_cursor(VkpWindow *window, double *x, double *y);

/* The rest is in placement.c. */

/* Asks the window system, and brings `size`, `framebuffer` and `gone` up to date. */
void vkp_window_measure(VkpWindow *window);

/* After a question to the window system: false, and `gone`, if the answer was that there is no such window.
 */
bool vkp_window_check_presence(VkpWindow *window);

/* For a message about a window that is gone. */
const char *vkp_window_why_gone(void);

/* Asks the window system, and brings `fullscreen` up to date. */
bool vkp_window_is_fullscreen(VkpWindow *window);

/* The number of the monitor that it filled when that was last asked, or 0. */
uint32_t vkp_window_monitor(const VkpWindow *window);

void vkp_window_set_size(VkpWindow *window, VkExtent2D size);
bool vkp_window_set_fullscreen(VkpWindow *window, bool on, const VkpSelector *monitor, VkpVideoMode mode,
                               VkpError *error);
void vkp_window_set_decorated(VkpWindow *window, bool on);

/* Of the top left of its contents, on the desktop. All three fail with unsupported on Wayland. */
bool vkp_require_positions(VkpError *error);
bool vkp_window_position(VkpWindow *window, VkOffset2D *position, VkpError *error);
bool vkp_window_set_position(VkpWindow *window, VkOffset2D position, VkpError *error);

void vkp_window_minimize(VkpWindow *window);
void vkp_window_restore(VkpWindow *window);
void vkp_window_show(VkpWindow *window);
void vkp_window_hide(VkpWindow *window);

/* Chooses the monitor and its mode. It handles events, and changes nothing. */
bool vkp_fullscreen_plan(const VkpSelector *monitor, VkpVideoMode mode, VkpFullscreen *plan, VkpError *error);

/* Shows a new window unless GLFW has, and has it fill a monitor unless that is NULL. */
bool vkp_window_show_first(VkpWindow *window, const VkpFullscreen *filled, VkpError *error);

#endif
