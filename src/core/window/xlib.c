#include "xlib.h"

#include "core/base/system.h"
#include "core/process/effects.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

/* The beginning of an XErrorEvent. */
typedef struct {
    int type;
    void *display;
    VkpXid resource;
    unsigned long serial;
    unsigned char error_code;
} XError;

typedef int (*XErrorHandler)(void *display, XError *error);
typedef int (*XIOErrorHandler)(void *display);
typedef void (*XExitHandler)(void *display, void *data);

VkpXlib vkp_xlib;

static const char MANAGERS_MARK[] = "_NET_SUPPORTING_WM_CHECK";

static XErrorHandler earlier_handler;
static XIOErrorHandler earlier_io_handler;
static VkpXid missed_window;
static bool disconnected;

static void *find(const char *name) {
    return vkp_find_symbol("libX11.so.6", name);
}

#define FUNCTION(name, result, ...) ((result(*)(__VA_ARGS__))find(#name))
#define LOAD(name) (*(void **)&vkp_xlib.name = find(#name))

static int on_error(void *display, XError *error) {
    enum { BAD_WINDOW = 3, BAD_DRAWABLE = 9 };
    if (display != vkp_xlib.display) return earlier_handler(display, error);
    if (error->error_code == BAD_WINDOW || error->error_code == BAD_DRAWABLE) missed_window = error->resource;
    return 0;
}

static int on_io_error(void *display) {
    return display == vkp_xlib.display ? 0 : earlier_io_handler(display);
}

static void instead_of_exit(void *display, void *data) {
    (void)display, (void)data;
    disconnected = true;
}

/* Before libX11 1.7 there is no way to go on. */
static void survive_disconnection(void) {
    void (*set_exit_handler)(void *, XExitHandler, void *) =
        FUNCTION(XSetIOErrorExitHandler, void, void *, XExitHandler, void *);
    if (!set_exit_handler) return;
    set_exit_handler(vkp_xlib.display, instead_of_exit, NULL);
    earlier_io_handler = FUNCTION(XSetIOErrorHandler, XIOErrorHandler, XIOErrorHandler)(on_io_error);
    /* The server may hang up just before libxcb writes, and libxcb does not ask to be spared the signal. */
    vkp_survive_broken_socket(FUNCTION(XConnectionNumber, int, void *)(vkp_xlib.display));
}

static bool load_functions(void) {
    return LOAD(XChangeProperty) && LOAD(XFlush) && LOAD(XFree) && LOAD(XGetWindowAttributes) &&
           LOAD(XGetWindowProperty) && LOAD(XInternAtom) && LOAD(XMoveResizeWindow) && LOAD(XPutBackEvent) &&
           LOAD(XSendEvent) && LOAD(XSync) && LOAD(XWithdrawWindow);
}

static XErrorHandler set_error_handler(XErrorHandler handler) {
    return FUNCTION(XSetErrorHandler, XErrorHandler, XErrorHandler)(handler);
}

/* A manager that was killed leaves a mark on the root window. GLFW, up to 3.4, then forgets to take its own
 * error handler away, and aborts at the next window. Only a start without the mark cures that. The second
 * connection keeps the server from resetting meanwhile. */
static bool restart_without_stale_mark(void) {
    void *display = FUNCTION(XOpenDisplay, void *, const char *)(NULL);
    glfwTerminate();
    set_error_handler(NULL);
    vkp_xlib.display = NULL;
    if (!display) return false;
    VkpXid mark = vkp_xlib.XInternAtom(display, MANAGERS_MARK, false);
    bool deleted = vkp_delete_root_property(display, mark);
    vkp_xlib.XSync(display, false);
    bool started = deleted && glfwInit();
    FUNCTION(XCloseDisplay, int, void *)(display);
    return started;
}

static bool has_stale_mark(void) {
    VkpXid marks[VKP_X_MAX_VALUES];
    return vkp_xlib_read(vkp_xlib.root, MANAGERS_MARK, VKP_X_WINDOW, marks) > 0 &&
           vkp_xlib_read(marks[0], MANAGERS_MARK, VKP_X_WINDOW, marks) == 0;
}

static void take_errors(void *display) {
    vkp_xlib.display = display;
    vkp_xlib.root = FUNCTION(XDefaultRootWindow, VkpXid, void *)(display);
    vkp_xlib.screen = FUNCTION(XDefaultScreen, int, void *)(display);
    earlier_handler = set_error_handler(on_error);
}

bool vkp_xlib_attach(void) {
    void *(*get_display)(void) = (void *(*)(void))vkp_find_symbol(NULL, "glfwGetX11Display");
    if (!get_display || !load_functions()) return true;
    take_errors(get_display());
    if (vkp_same_library((const void *)earlier_handler, glfwGetVersionString()) && has_stale_mark()) {
        if (!restart_without_stale_mark()) return false;
        take_errors(get_display());
        missed_window = 0;
    }
    survive_disconnection();
    return true;
}

VkpXid vkp_xlib_atom(const char *name) {
    return vkp_xlib.XInternAtom(vkp_xlib.display, name, false);
}

unsigned long vkp_xlib_read(VkpXid window, const char *name, VkpXid type, VkpXid values[VKP_X_MAX_VALUES]) {
    VkpXid found_type = 0, *found = NULL;
    unsigned long count = 0, rest = 0;
    int format = 0;
    if (vkp_xlib.display && !disconnected)
        vkp_xlib.XGetWindowProperty(vkp_xlib.display, window, vkp_xlib_atom(name), 0, VKP_X_MAX_VALUES, false,
                                    type, &found_type, &format, &count, &rest, &found);
    if (!found) return 0;
    if (format != 32) count = 0;
    for (unsigned long i = 0; i < count; i++) values[i] = found[i];
    vkp_xlib.XFree(found);
    return count;
}

bool vkp_xlib_is_disconnected(void) {
    return disconnected;
}

bool vkp_xlib_missed(VkpXid window) {
    if (window == 0 || window != missed_window) return false;
    missed_window = 0;
    return true;
}

void *vkp_xlib_connection_of(void *display) {
    void *(*get)(void *) = (void *(*)(void *))vkp_load_symbol("libX11-xcb.so.1", "XGetXCBConnection");
    return get ? get(display) : NULL;
}
