/* The little of Xlib that GLFW does not wrap, taken from the library that GLFW has loaded, and its errors. */
#ifndef VKP_XLIB_H
#define VKP_XLIB_H

#include "core/base/base.h"

/* A window, an atom or another of the server's resources. */
typedef unsigned long VkpXid;

/* An XClientMessageEvent, whose beginning every event shares, in the room of an XEvent. */
typedef union {
    struct {
        int type;
        unsigned long serial;
        int was_sent;
        void *display;
        VkpXid window, message_type;
        int format;
        long data[5];
    } fields;
    long room[24];
} VkpXEvent;

/* An XWindowAttributes. */
typedef struct {
    int x, y, width, height, border_width, depth;
    void *visual;
    VkpXid root;
    int window_class, bit_gravity, window_gravity, backing_store;
    unsigned long backing_planes, backing_pixel;
    int save_under;
    VkpXid colormap;
    int map_installed, map_state;
    long all_event_masks, your_event_mask, do_not_propagate_mask;
    int override_redirect;
    void *screen;
} VkpXAttributes;

typedef struct {
    void *display; /* GLFW's; NULL unless the platform is X11 */
    VkpXid root;
    int screen;
    int (*XChangeProperty)(void *, VkpXid, VkpXid, VkpXid, int, int, const void *, int);
    int (*XFlush)(void *);
    int (*XFree)(void *);
    int (*XGetWindowAttributes)(void *, VkpXid, VkpXAttributes *);
    int (*XGetWindowProperty)(void *, VkpXid, VkpXid, long, long, int, VkpXid, VkpXid *, int *,
                              unsigned long *, unsigned long *, VkpXid **);
    VkpXid (*XInternAtom)(void *, const char *, int);
    int (*XMoveResizeWindow)(void *, VkpXid, int, int, unsigned, unsigned);
    int (*XPutBackEvent)(void *, VkpXEvent *);
    int (*XSendEvent)(void *, VkpXid, int, long, VkpXEvent *);
    int (*XSync)(void *, int);
    int (*XWithdrawWindow)(void *, VkpXid, int);
} VkpXlib;

extern VkpXlib vkp_xlib;

/* Call after glfwInit. From then on no error on GLFW's connection ends the process, as by default all do:
 * neither a refused request, which may be a driver's, nor the end of the connection.
 * It may have to start GLFW again, and is false if that fails. */
bool vkp_xlib_attach(void);

/* Whether the server has gone, or has thrown us out. Nothing more may then be asked of it. */
bool vkp_xlib_is_disconnected(void);

/* Whether the last refused request found this window missing. Each error is reported once. */
bool vkp_xlib_missed(VkpXid window);

enum { VKP_X_ATOM = 4, VKP_X_CARDINAL = 6, VKP_X_WINDOW = 33, VKP_X_MAX_VALUES = 64 };

VkpXid vkp_xlib_atom(const char *name);

/* Reads a property of 32-bit values, and gives their number. */
unsigned long vkp_xlib_read(VkpXid window, const char *name, VkpXid type, VkpXid values[VKP_X_MAX_VALUES]);

/* The xcb_connection_t under any Display, or NULL. */
void *vkp_xlib_connection_of(void *display);

#endif
