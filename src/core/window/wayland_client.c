#include "wayland_client.h"

#ifndef _WIN32

#include "core/base/clock.h"
#include "core/base/system.h"
#include <poll.h>
#include <string.h>

static const double ANSWER_TIMEOUT = 1;

static bool find(void *member, const char *name) {
    void *symbol = vkp_find_symbol("libwayland-client.so.0", name);
    memcpy(member, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

bool vkp_wl_find_functions(VkpWlQueue *wl) {
    bool found = find((void *)&wl->registry_interface, "wl_registry_interface");
    found &= find((void *)&wl->callback_interface, "wl_callback_interface");
#define FIND(name, member, ...) found &= find((void *)&wl->member, #name);
    VKP_WL_FUNCTIONS(FIND)
    return found;
}

bool vkp_wl_open(VkpWlQueue *wl, void *display) {
    *wl = (VkpWlQueue){.display = display};
    if (!vkp_wl_find_functions(wl)) return false;
    wl->queue = wl->create_queue(display);
    return wl->queue != NULL;
}

void vkp_wl_close(VkpWlQueue *wl) {
    if (wl->queue) wl->destroy_queue(wl->queue);
}

void *vkp_wl_wrap(const VkpWlQueue *wl, void *proxy) {
    void *wrapper = wl->create_wrapper(proxy);
    if (wrapper) wl->set_queue(wrapper, wl->queue);
    return wrapper;
}

bool vkp_wl_dispatch(const VkpWlQueue *wl, int timeout_ms) {
    if (wl->prepare_read(wl->display, wl->queue) == 0) {
        struct pollfd connection = {.fd = wl->get_fd(wl->display), .events = POLLIN};
        if (timeout_ms > 0) wl->flush(wl->display);
        if (poll(&connection, 1, timeout_ms) > 0)
            wl->read_events(wl->display);
        else
            wl->cancel_read(wl->display);
    }
    return wl->dispatch_pending(wl->display, wl->queue) >= 0;
}

static void on_done(void *done, void *callback, uint32_t serial) {
    (void)callback, (void)serial;
    *(bool *)done = true;
}

/* Unlike libwayland's, this one has a bound. */
static void round_trip(const VkpWlQueue *wl, void *display_wrapper) {
    static const VkpWlHandler HANDLERS[] = {(VkpWlHandler)on_done};
    void *callback = wl->construct(display_wrapper, VKP_WL_DISPLAY_SYNC, wl->callback_interface, 1, NULL);
    if (!callback) return;
    bool done = false;
    wl->listen(callback, HANDLERS, &done);
    double deadline = vkp_now() + ANSWER_TIMEOUT;
    while (!done && vkp_now() < deadline && vkp_wl_dispatch(wl, 100)) continue;
    wl->destroy(callback);
}

typedef struct {
    const char *interface;
    bool is_offered;
    uint32_t name;
} Global;

static void on_global(void *data, void *registry, uint32_t name, const char *interface, uint32_t version) {
    (void)registry, (void)version;
    Global *global = data;
    if (strcmp(interface, global->interface) == 0) *global = (Global){global->interface, true, name};
}

static void on_global_removed(void *data, void *registry, uint32_t name) {
    (void)data, (void)registry, (void)name;
}

void *vkp_wl_bind(const VkpWlQueue *wl, const VkpWlInterface *interface, const VkpWlHandler *handlers,
                  void *data) {
    static const VkpWlHandler HANDLERS[] = {(VkpWlHandler)on_global, (VkpWlHandler)on_global_removed};
    Global global = {.interface = interface->name};
    void *display = vkp_wl_wrap(wl, wl->display), *bound = NULL;
    void *registry =
        display ? wl->construct(display, VKP_WL_DISPLAY_GET_REGISTRY, wl->registry_interface, 1, NULL) : NULL;
    if (registry && wl->listen(registry, HANDLERS, &global) == 0) round_trip(wl, display);
    if (global.is_offered)
        bound = wl->construct(registry, VKP_WL_REGISTRY_BIND, interface, 1, global.name, interface->name, 1,
                              NULL);
    if (bound && wl->listen(bound, handlers, data) == 0) round_trip(wl, display);
    if (registry) wl->destroy(registry);
    if (display) wl->destroy_wrapper(display);
    return bound;
}

#endif
