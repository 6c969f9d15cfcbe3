#include "x11_manager.h"

#include "xlib.h"

enum { FROM_APPLICATION = 1, FROM_PAGER = 2 };

static bool is_connected(void) {
    return vkp_xlib.display && !vkp_xlib_is_disconnected();
}

static VkpXid id(const VkpNative *window) {
    return (VkpXid)window->window;
}

static VkpXAttributes attributes_of(VkpXid window) {
    VkpXAttributes attributes = {0};
    if (is_connected()) vkp_xlib.XGetWindowAttributes(vkp_xlib.display, window, &attributes);
    return attributes;
}

static void tell_manager(VkpXid window, const char *message, long first, long second, long fourth) {
    VkpXEvent event = {.fields = {.type = VKP_X_CLIENT_MESSAGE,
                                  .window = window,
                                  .message_type = vkp_xlib_atom(message),
                                  .format = 32,
                                  .data = {first, second, 0, fourth}}};
    vkp_xlib.XSendEvent(vkp_xlib.display, vkp_xlib.root, false,
                        VKP_X_SUBSTRUCTURE_NOTIFY | VKP_X_SUBSTRUCTURE_REDIRECT, &event);
    vkp_xlib.XFlush(vkp_xlib.display);
}

/* A manager is whoever redirects the root's children. Its marks on the root outlive it if it is killed. */
bool vkp_x11_has_manager(void) {
    return attributes_of(vkp_xlib.root).all_event_masks & VKP_X_SUBSTRUCTURE_REDIRECT;
}

bool vkp_x11_is_managed(const VkpNative *window) {
    return vkp_x11_has_manager() && !attributes_of(id(window)).override_redirect;
}

void vkp_x11_forestall_wait(const VkpNative *window) {
    VkpXEvent event = {
        .fields = {.type = VKP_X_VISIBILITY_NOTIFY, .display = vkp_xlib.display, .window = id(window)}};
    if (is_connected()) vkp_xlib.XPutBackEvent(vkp_xlib.display, &event);
}

void vkp_x11_decline_focus(const VkpNative *window) {
    static const long NEVER = 0;
    if (!is_connected()) return;
    vkp_xlib.XChangeProperty(vkp_xlib.display, id(window), vkp_xlib_atom("_NET_WM_USER_TIME"), VKP_X_CARDINAL,
                             32, 0, &NEVER, 1);
}

uint64_t vkp_x11_active_window(void) {
    VkpXid values[VKP_X_MAX_VALUES];
    return vkp_xlib_read(vkp_xlib.root, "_NET_ACTIVE_WINDOW", VKP_X_WINDOW, values) > 0 ? values[0] : 0;
}

/* Managers may overrule an application, but not a pager. */
void vkp_x11_activate(uint64_t window) {
    if (is_connected() && window) tell_manager((VkpXid)window, "_NET_ACTIVE_WINDOW", FROM_PAGER, 0, 0);
}

bool vkp_x11_is_fullscreen(const VkpNative *window) {
    VkpXid states[VKP_X_MAX_VALUES];
    unsigned long count = vkp_xlib_read(id(window), "_NET_WM_STATE", VKP_X_ATOM, states);
    while (count > 0 && states[count - 1] != vkp_xlib_atom("_NET_WM_STATE_FULLSCREEN")) count--;
    return count > 0;
}

void vkp_x11_ask_fullscreen(const VkpNative *window, bool on) {
    if (!is_connected()) return;
    tell_manager(id(window), "_NET_WM_STATE", on, (long)vkp_xlib_atom("_NET_WM_STATE_FULLSCREEN"),
                 FROM_APPLICATION);
}

void vkp_x11_place(const VkpNative *window, VkRect2D place) {
    if (!is_connected()) return;
    vkp_xlib.XMoveResizeWindow(vkp_xlib.display, id(window), place.offset.x, place.offset.y,
                               place.extent.width, place.extent.height);
    vkp_xlib.XFlush(vkp_xlib.display);
}

void vkp_x11_withdraw(const VkpNative *window) {
    if (!is_connected()) return;
    vkp_xlib.XWithdrawWindow(vkp_xlib.display, id(window), vkp_xlib.screen);
    vkp_xlib.XSync(vkp_xlib.display, false);
}

int vkp_x11_depth(const VkpNative *window) {
    return attributes_of(id(window)).depth;
}
