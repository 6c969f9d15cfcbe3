#include "wayland_client.h"

#ifndef _WIN32

#include "core/base/clock.h"
#include "core/base/system.h"
#include <poll.h>
#include <string.h>

enum { DISPLAY_SYNC = 0, DISPLAY_GET_REGISTRY = 1, REGISTRY_BIND = 0 };

static const double ANSWER_TIMEOUT = 1;

#define SYMBOL(name, member)                                                                                 \
    { name, offsetof(VkpWlQueue, member) }

static const struct {
    const char *name;
    size_t at;
} SYMBOLS[] = {
    SYMBOL("wl_registry_interface", registry_interface),
    SYMBOL("wl_callback_interface", callback_interface),
    SYMBOL("wl_proxy_marshal_constructor_versioned", construct),
    SYMBOL("wl_proxy_marshal", send),
    SYMBOL("wl_proxy_add_listener", listen),
    SYMBOL("wl_proxy_destroy", destroy),
    SYMBOL("wl_proxy_create_wrapper", create_wrapper),
    SYMBOL("wl_proxy_wrapper_destroy", destroy_wrapper),
    SYMBOL("wl_proxy_set_queue", set_queue),
    SYMBOL("wl_display_create_queue", create_queue),
    SYMBOL("wl_event_queue_destroy", destroy_queue),
    SYMBOL("wl_display_dispatch_queue_pending", dispatch_pending),
    SYMBOL("wl_display_prepare_read_queue", prepare_read),
    SYMBOL("wl_display_read_events", read_events),
    SYMBOL("wl_display_cancel_read", cancel_read),
    SYMBOL("wl_display_flush", flush),
    SYMBOL("wl_display_get_fd", get_fd),
};

bool vkp_wl_open(VkpWlQueue *wl, void *display) {
    *wl = (VkpWlQueue){.display = display};
    for (uint32_t i = 0; i < VKP_COUNT(SYMBOLS); i++) {
        void *symbol = vkp_find_symbol("libwayland-client.so.0", SYMBOLS[i].name);
        if (!symbol) return false;
        memcpy((char *)wl + SYMBOLS[i].at, (const void *)&symbol, sizeof symbol);
    }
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
    void *callback = wl->construct(display_wrapper, DISPLAY_SYNC, wl->callback_interface, 1, NULL);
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
        display ? wl->construct(display, DISPLAY_GET_REGISTRY, wl->registry_interface, 1, NULL) : NULL;
    if (registry && wl->listen(registry, HANDLERS, &global) == 0) round_trip(wl, display);
    if (global.is_offered)
        bound = wl->construct(registry, REGISTRY_BIND, interface, 1, global.name, interface->name, 1, NULL);
    if (bound && wl->listen(bound, handlers, data) == 0) round_trip(wl, display);
    if (registry) wl->destroy(registry);
    if (display) wl->destroy_wrapper(display);
    return bound;
}

#endif
