/* Windows as another toolkit would make them: on a connection of their own, and without GLFW.
 *
 *     local window <close> = require("foreign_window").x11(width, height)    -- or .wayland(title)
 *     window:handles()    -- Display *, Window and xcb_connection_t *; or wl_display * and wl_surface *
 *     window:resize(width, height), window:destroy()    -- X11 only
 */
#include <X11/Xlib-xcb.h>
#include <X11/Xlib.h>
#include <lauxlib.h>
#include <string.h>
#include <wayland-client.h>

static void *new_window(lua_State *L, const char *type, size_t size, const luaL_Reg *methods) {
    void *window = memset(lua_newuserdatauv(L, size, 0), 0, size);
    luaL_newmetatable(L, type);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    return window;
}

static void push_address(lua_State *L, const void *address) {
    lua_pushinteger(L, (lua_Integer)(uintptr_t)address);
}

/* X11 */

typedef struct {
    Display *display;
    Window window;
} X11Window;

static int x11_handles(lua_State *L) {
    const X11Window *self = luaL_checkudata(L, 1, "x11 window");
    push_address(L, self->display);
    lua_pushinteger(L, (lua_Integer)self->window);
    push_address(L, XGetXCBConnection(self->display));
    return 3;
}

static int x11_resize(lua_State *L) {
    const X11Window *self = luaL_checkudata(L, 1, "x11 window");
    XResizeWindow(self->display, self->window, (unsigned)luaL_checkinteger(L, 2),
                  (unsigned)luaL_checkinteger(L, 3));
    XSync(self->display, False);
    return 0;
}

static int x11_destroy(lua_State *L) {
    X11Window *self = luaL_checkudata(L, 1, "x11 window");
    if (self->window) XDestroyWindow(self->display, self->window);
    self->window = None;
    XSync(self->display, False);
    return 0;
}

static int x11_close(lua_State *L) {
    X11Window *self = luaL_checkudata(L, 1, "x11 window");
    if (self->display) XCloseDisplay(self->display);
    self->display = NULL;
    return 0;
}

static int open_x11(lua_State *L) {
    static const luaL_Reg METHODS[] = {{"handles", x11_handles},
                                       {"resize", x11_resize},
                                       {"destroy", x11_destroy},
                                       {"__close", x11_close},
                                       {NULL, NULL}};
    unsigned width = (unsigned)luaL_checkinteger(L, 1), height = (unsigned)luaL_checkinteger(L, 2);
    X11Window *self = new_window(L, "x11 window", sizeof *self, METHODS);
    self->display = XOpenDisplay(NULL);
    if (!self->display) return luaL_error(L, "cannot open the X display");
    /* As in Qt, an X error then ends nothing. SwiftShader causes some. */
    XSetEventQueueOwner(self->display, XCBOwnsEventQueue);
    self->window =
        XCreateSimpleWindow(self->display, DefaultRootWindow(self->display), 0, 0, width, height, 0, 0, 0);
    /* A new connection gets the last one's window id, and a slow window manager would confuse the two. */
    XChangeWindowAttributes(self->display, self->window, CWOverrideRedirect,
                            &(XSetWindowAttributes){.override_redirect = True});
    XMapWindow(self->display, self->window);
    XSync(self->display, False);
    return 1;
}

/* Wayland. Of xdg-shell, only as much is described as it takes to show a window. */

enum { GET_XDG_SURFACE = 2, GET_TOPLEVEL = 1, ACK_CONFIGURE = 4, SET_TITLE = 2 };

static const struct wl_interface *no_types[3];
static const struct wl_message SHELL_REQUESTS[] = {[GET_XDG_SURFACE] = {"get_xdg_surface", "no", no_types}};
static const struct wl_message SHELL_EVENTS[] = {{"ping", "u", no_types}};
static const struct wl_message ROLE_REQUESTS[] = {
    [GET_TOPLEVEL] = {"get_toplevel", "n", no_types}, [ACK_CONFIGURE] = {"ack_configure", "u", no_types}};
static const struct wl_message ROLE_EVENTS[] = {{"configure", "u", no_types}};
static const struct wl_message TOPLEVEL_REQUESTS[] = {[SET_TITLE] = {"set_title", "s", no_types}};
static const struct wl_message TOPLEVEL_EVENTS[] = {{"configure", "iia", no_types}, {"close", "", no_types}};
static const struct wl_interface SHELL = {"xdg_wm_base", 1, 3, SHELL_REQUESTS, 1, SHELL_EVENTS};
static const struct wl_interface ROLE = {"xdg_surface", 1, 5, ROLE_REQUESTS, 1, ROLE_EVENTS};
static const struct wl_interface TOPLEVEL = {"xdg_toplevel", 1, 3, TOPLEVEL_REQUESTS, 2, TOPLEVEL_EVENTS};

typedef struct {
    struct wl_display *display;
    void *registry, *compositor, *shell, *surface, *role, *toplevel;
    int configured;
} WaylandWindow;

static void on_global(void *data, struct wl_registry *registry, uint32_t name, const char *interface,
                      uint32_t version) {
    WaylandWindow *self = data;
    if (strcmp(interface, wl_compositor_interface.name) == 0)
        self->compositor =
            wl_registry_bind(registry, name, &wl_compositor_interface, version < 4 ? version : 4);
    if (strcmp(interface, SHELL.name) == 0) self->shell = wl_registry_bind(registry, name, &SHELL, 1);
}

static void on_configure(void *data, struct wl_proxy *role, uint32_t serial) {
    wl_proxy_marshal(role, ACK_CONFIGURE, serial);
    ((WaylandWindow *)data)->configured = 1;
}

static int wayland_handles(lua_State *L) {
    const WaylandWindow *self = luaL_checkudata(L, 1, "wayland window");
    push_address(L, self->display);
    push_address(L, self->surface);
    return 2;
}

static int wayland_close(lua_State *L) {
    WaylandWindow *self = luaL_checkudata(L, 1, "wayland window");
    void *proxies[] = {self->toplevel, self->role,       self->surface,
                       self->shell,    self->compositor, self->registry};
    for (size_t i = 0; i < sizeof proxies / sizeof *proxies; i++)
        if (proxies[i]) wl_proxy_destroy(proxies[i]);
    if (self->display) wl_display_disconnect(self->display);
    *self = (WaylandWindow){0};
    return 0;
}

static int open_wayland(lua_State *L) {
    static const luaL_Reg METHODS[] = {
        {"handles", wayland_handles}, {"__close", wayland_close}, {NULL, NULL}};
    static const struct wl_registry_listener GLOBALS = {.global = on_global};
    static void (*role_listener[])(void) = {(void (*)(void))on_configure};
    const char *title = luaL_checkstring(L, 1);
    WaylandWindow *self = new_window(L, "wayland window", sizeof *self, METHODS);
    self->display = wl_display_connect(NULL);
    if (!self->display) return luaL_error(L, "cannot connect to the compositor");
    self->registry = wl_display_get_registry(self->display);
    wl_registry_add_listener(self->registry, &GLOBALS, self);
    wl_display_roundtrip(self->display);
    if (!self->compositor || !self->shell) return luaL_error(L, "the compositor lacks xdg-shell");

    self->surface = wl_compositor_create_surface(self->compositor);
    self->role = wl_proxy_marshal_constructor(self->shell, GET_XDG_SURFACE, &ROLE, NULL, self->surface);
    wl_proxy_add_listener(self->role, role_listener, self);
    self->toplevel = wl_proxy_marshal_constructor(self->role, GET_TOPLEVEL, &TOPLEVEL, NULL);
    wl_proxy_marshal(self->toplevel, SET_TITLE, title);
    wl_surface_commit(self->surface);
    while (!self->configured)
        if (wl_display_dispatch(self->display) < 0) return luaL_error(L, "the compositor hung up");
    return 1;
}

int luaopen_foreign_window(lua_State *L);

int luaopen_foreign_window(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"x11", open_x11}, {"wayland", open_wayland}, {NULL, NULL}};
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
