#include "xlib.h"

#include "core/process/effects.h"
#include "native_handles.h"

enum { ERROR_CODES = 256 };

VkpXlib vkp_xlib;

static const char MANAGERS_MARK[] = "_NET_SUPPORTING_WM_CHECK";

static VkpXErrorHandler earlier_handler, default_handler;
static VkpXErrorDecoder earlier_decoders[ERROR_CODES];
static VkpXIOErrorHandler earlier_io_handler;
static VkpXid missed_window;
static bool disconnected;

static int on_error(void *display, VkpXError *error) {
    if (display != vkp_xlib.display) return earlier_handler(display, error);
    if (error->error_code == VKP_X_BAD_WINDOW || error->error_code == VKP_X_BAD_DRAWABLE)
        missed_window = error->resource;
    return 0;
}

/* GLFW up to 3.3.7 puts Xlib's default handler in the place of ours, even while it handles events. Xlib
 * decodes an error just before it calls the handler, so that is the moment to come back. */
static int before_error(void *display, VkpXError *error, void *wire) {
    VkpXErrorHandler found = vkp_xlib.XSetErrorHandler(on_error);
    if (found != default_handler) vkp_xlib.XSetErrorHandler(found);
    return earlier_decoders[error->error_code](display, error, wire);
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
    if (!vkp_xlib.XSetIOErrorExitHandler) return;
    vkp_xlib.XSetIOErrorExitHandler(vkp_xlib.display, instead_of_exit, NULL);
    earlier_io_handler = vkp_xlib.XSetIOErrorHandler(on_io_error);
    /* The server may hang up just before libxcb writes, and libxcb does not ask to be spared the signal. */
    vkp_survive_broken_socket(vkp_xlib.XConnectionNumber(vkp_xlib.display));
}

static bool find_functions(void) {
#define FIND(name, ...) *(void **)&vkp_xlib.name = vkp_find_symbol("libX11.so.6", #name);
    VKP_X_FUNCTIONS(FIND)
    return vkp_xlib.XOpenDisplay != NULL;
}

/* A manager that was killed leaves a mark on the root window. GLFW, up to 3.4, then forgets to take its own
 * error handler away, and aborts at the next window. Only a start without the mark cures that. The second
 * connection keeps the server from resetting meanwhile. */
static bool restart_without_stale_mark(void) {
    void *display = vkp_xlib.XOpenDisplay(NULL);
    glfwTerminate();
    vkp_xlib.XSetErrorHandler(NULL);
    vkp_xlib.display = NULL;
    if (!display) return false;
    VkpXid mark = vkp_xlib.XInternAtom(display, MANAGERS_MARK, false);
    bool may_delete = vkp_effect_is_allowed(VKP_X11_ROOT_PROPERTY);
    if (may_delete) vkp_xlib.XDeleteProperty(display, vkp_xlib.XDefaultRootWindow(display), mark);
    vkp_xlib.XSync(display, false);
    bool started = may_delete && glfwInit();
    vkp_xlib.XCloseDisplay(display);
    return started;
}

static bool has_stale_mark(void) {
    VkpXid marks[VKP_X_MAX_VALUES];
    return vkp_xlib_read(vkp_xlib.root, MANAGERS_MARK, VKP_X_WINDOW, marks) > 0 &&
           vkp_xlib_read(marks[0], MANAGERS_MARK, VKP_X_WINDOW, marks) == 0;
}

static void take_errors(void *display) {
    vkp_xlib.display = display;
    vkp_xlib.root = vkp_xlib.XDefaultRootWindow(display);
    vkp_xlib.screen = vkp_xlib.XDefaultScreen(display);
    earlier_handler = vkp_xlib.XSetErrorHandler(NULL);
    default_handler = vkp_xlib.XSetErrorHandler(on_error);
}

bool vkp_xlib_attach(VkpError *error) {
    void *(*get_display)(void) = (void *(*)(void))vkp_glfw_symbol("glfwGetX11Display");
    if (!get_display || !find_functions()) return true;
    take_errors(get_display());
    if (vkp_same_library((const void *)earlier_handler, glfwGetVersionString()) && has_stale_mark()) {
        if (!restart_without_stale_mark())
            return VKP_FAIL(error, VKP_NO_DISPLAY,
                            "a killed window manager has left its mark on this display, over which GLFW "
                            "would abort; start a manager, or run `xprop -root -remove %s`",
                            MANAGERS_MARK);
        take_errors(get_display());
        missed_window = 0;
    }
    for (int code = 1; code < ERROR_CODES; code++)
        earlier_decoders[code] = vkp_xlib.XESetWireToError(vkp_xlib.display, code, before_error);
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
    VkpXGetXcbConnection get = (VkpXGetXcbConnection)vkp_load_symbol("libX11-xcb.so.1", "XGetXCBConnection");
    return get ? get(display) : NULL;
}
