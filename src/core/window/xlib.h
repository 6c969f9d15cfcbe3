/* The little of Xlib that GLFW does not wrap, taken from the library that GLFW has loaded, and its errors.
 * spec/support/declarations.c holds these declarations against the real ones. */
#ifndef VKP_XLIB_H
#define VKP_XLIB_H

#include "core/base/error.h"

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

/* The beginning of an XErrorEvent. */
typedef struct {
    int type;
    void *display;
    VkpXid resource;
    unsigned long serial;
    unsigned char error_code;
} VkpXError;

enum { VKP_X_ATOM = 4, VKP_X_CARDINAL = 6, VKP_X_WINDOW = 33 };
enum { VKP_X_BAD_WINDOW = 3, VKP_X_BAD_DRAWABLE = 9 };
enum { VKP_X_VISIBILITY_NOTIFY = 15, VKP_X_CLIENT_MESSAGE = 33 };
enum { VKP_X_SUBSTRUCTURE_NOTIFY = 1 << 19, VKP_X_SUBSTRUCTURE_REDIRECT = 1 << 20 };

typedef int (*VkpXErrorHandler)(void *display, VkpXError *error);
typedef int (*VkpXErrorDecoder)(void *display, VkpXError *error, void *wire);
typedef int (*VkpXIOErrorHandler)(void *display);
typedef void (*VkpXExitHandler)(void *display, void *data);

/* Each has its name, its result and its parameters. Only XSetIOErrorExitHandler may be missing. */
#define VKP_X_FUNCTIONS(F)                                                                                   \
    F(XChangeProperty, int, void *, VkpXid, VkpXid, VkpXid, int, int, const void *, int)                     \
    F(XCloseDisplay, int, void *)                                                                            \
    F(XConnectionNumber, int, void *)                                                                        \
    F(XDefaultRootWindow, VkpXid, void *)                                                                    \
    F(XDefaultScreen, int, void *)                                                                           \
    F(XDeleteProperty, int, void *, VkpXid, VkpXid)                                                          \
    F(XESetWireToError, VkpXErrorDecoder, void *, int, VkpXErrorDecoder)                                     \
    F(XFlush, int, void *)                                                                                   \
    F(XFree, int, void *)                                                                                    \
    F(XGetScreenSaver, int, void *, int *, int *, int *, int *)                                              \
    F(XGetWindowAttributes, int, void *, VkpXid, VkpXAttributes *)                                           \
    F(XGetWindowProperty, int, void *, VkpXid, VkpXid, long, long, int, VkpXid, VkpXid *, int *,             \
      unsigned long *, unsigned long *, VkpXid **)                                                           \
    F(XInternAtom, VkpXid, void *, const char *, int)                                                        \
    F(XMoveResizeWindow, int, void *, VkpXid, int, int, unsigned, unsigned)                                  \
    F(XOpenDisplay, void *, const char *)                                                                    \
    F(XPutBackEvent, int, void *, VkpXEvent *)                                                               \
    F(XQueryExtension, int, void *, const char *, int *, int *, int *)                                       \
    F(XSendEvent, int, void *, VkpXid, int, long, VkpXEvent *)                                               \
    F(XSetErrorHandler, VkpXErrorHandler, VkpXErrorHandler)                                                  \
    F(XSetIOErrorExitHandler, void, void *, VkpXExitHandler, void *)                                         \
    F(XSetIOErrorHandler, VkpXIOErrorHandler, VkpXIOErrorHandler)                                            \
    F(XSetScreenSaver, int, void *, int, int, int, int)                                                      \
    F(XSync, int, void *, int)                                                                               \
    F(XWithdrawWindow, int, void *, VkpXid, int)

#define VKP_X_MEMBER(name, result, ...) result (*name)(__VA_ARGS__); // NOLINT(bugprone-macro-parentheses)

typedef struct {
    void *display; /* GLFW's; NULL unless the platform is X11 */
    VkpXid root;
    int screen;
    VKP_X_FUNCTIONS(VKP_X_MEMBER)
} VkpXlib;

typedef void *(*VkpXGetXcbConnection)(void *display);

extern VkpXlib vkp_xlib;

/* Call after glfwInit. From then on no error on GLFW's connection ends the process, as by default all do:
 * neither a refused request, which may be a driver's, nor the end of the connection.
 * It may have to start GLFW again, and is false if that fails. */
bool vkp_xlib_attach(VkpError *error);

/* Whether the server has gone, or has thrown us out. Nothing more may then be asked of it. */
bool vkp_xlib_is_disconnected(void);

/* Whether the last refused request found this window missing. Each error is reported once. */
bool vkp_xlib_missed(VkpXid window);

enum { VKP_X_MAX_VALUES = 64 };

VkpXid vkp_xlib_atom(const char *name);

/* Reads a property of 32-bit values, and gives their number. */
unsigned long vkp_xlib_read(VkpXid window, const char *name, VkpXid type, VkpXid values[VKP_X_MAX_VALUES]);

/* The xcb_connection_t under any Display, or NULL. */
void *vkp_xlib_connection_of(void *display);

#endif
