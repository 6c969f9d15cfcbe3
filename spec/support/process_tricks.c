/* A Lua module that does to its process what other libraries might. */
#include <X11/Xlib.h>
#include <lauxlib.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static int fork_process(lua_State *L) {
    lua_pushinteger(L, fork());
    return 1;
}

/* Gives the status as waitpid does: 0 for a clean end. */
static int wait_for_child(lua_State *L) {
    int status = -1;
    waitpid((pid_t)luaL_checkinteger(L, 1), &status, 0);
    lua_pushinteger(L, status);
    return 1;
}

static int send_bad_x_request(lua_State *L) {
    Display *display = (Display *)(uintptr_t)luaL_checkinteger(L, 1); // NOLINT(performance-no-int-to-ptr)
    XFreePixmap(display, 1);
    XSync(display, False);
    return 0;
}

/* As GLFW up to 3.3.7 does, whenever it has watched for errors itself. */
static int reset_x_error_handler(lua_State *L) {
    (void)L, XSetErrorHandler(NULL);
    return 0;
}

static int has_sigpipe_handler(lua_State *L) {
    struct sigaction action;
    lua_pushboolean(L, sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler != SIG_DFL);
    return 1;
}

static int close_standard_input(lua_State *L) {
    (void)L, close(STDIN_FILENO);
    return 0;
}

static void say_goodbye(void) {
    (void)puts("exit handler");
}

static int add_exit_handler(lua_State *L) {
    (void)L, (void)atexit(say_goodbye);
    return 0;
}

static void send_to(Display *display, Window target, const char *message, const long data[5]) {
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = target,
                                .message_type = XInternAtom(display, message, False),
                                .format = 32}};
    memcpy(event.xclient.data.l, data, sizeof event.xclient.data.l);
    XSendEvent(display, target, False, NoEventMask, &event);
}

/* drop(window, uri_list), as a file manager does it by XDND. It returns when the window's program has polled.
 */
static int drop(lua_State *L) {
    Window target = (Window)luaL_checkinteger(L, 1);
    const char *list = luaL_checkstring(L, 2);
    Display *display = XOpenDisplay(NULL);
    long source = (long)XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, XInternAtom(display, "XdndSelection", False), (Window)source, CurrentTime);
    send_to(display, target, "XdndEnter",
            (long[5]){source, 5 << 24, (long)XInternAtom(display, "text/uri-list", False)});
    send_to(display, target, "XdndDrop", (long[5]){source});
    XEvent event;
    do XNextEvent(display, &event);
    while (event.type != SelectionRequest);
    XSelectionRequestEvent asked = event.xselectionrequest;
    XChangeProperty(display, asked.requestor, asked.property, asked.target, 8, PropModeReplace,
                    (const unsigned char *)list, (int)strlen(list));
    event.xselection = (XSelectionEvent){.type = SelectionNotify,
                                         .requestor = asked.requestor,
                                         .selection = asked.selection,
                                         .target = asked.target,
                                         .property = asked.property};
    XSendEvent(display, asked.requestor, False, NoEventMask, &event);
    do XNextEvent(display, &event);
    while (event.type != ClientMessage);
    XCloseDisplay(display);
    return 0;
}

/* Some CI runners start programs with it ignored. */
static int reset_sigpipe(lua_State *L) {
    (void)L, (void)signal(SIGPIPE, SIG_DFL);
    return 0;
}

/* As when the server hangs up between Xlib's last look at the socket and its write. */
static int write_to_closed_x_socket(lua_State *L) {
    Display *display = (Display *)(uintptr_t)luaL_checkinteger(L, 1); // NOLINT(performance-no-int-to-ptr)
    XNoOp(display);
    shutdown(ConnectionNumber(display), SHUT_WR);
    XFlush(display);
    return 0;
}

int luaopen_process_tricks(lua_State *L);

int luaopen_process_tricks(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"fork", fork_process},
                                         {"wait", wait_for_child},
                                         {"send_bad_x_request", send_bad_x_request},
                                         {"reset_x_error_handler", reset_x_error_handler},
                                         {"has_sigpipe_handler", has_sigpipe_handler},
                                         {"close_standard_input", close_standard_input},
                                         {"add_exit_handler", add_exit_handler},
                                         {"drop", drop},
                                         {"reset_sigpipe", reset_sigpipe},
                                         {"write_to_closed_x_socket", write_to_closed_x_socket},
                                         {NULL, NULL}};
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
