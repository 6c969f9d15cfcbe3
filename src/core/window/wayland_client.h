/* An event queue of our own on a Wayland connection. It uses the libwayland-client that made the connection,
 * so neither that library nor its headers are needed to build or load. spec/support/declarations.c holds
 * these declarations against the real ones. */
#ifndef VKP_WAYLAND_CLIENT_H
#define VKP_WAYLAND_CLIENT_H

#include "core/base/base.h"

/* libwayland's wl_message and wl_interface. */
typedef struct {
    const char *name, *signature;
    const struct VkpWlInterface **types;
} VkpWlMessage;

typedef struct VkpWlInterface {
    const char *name;
    int version, request_count;
    const VkpWlMessage *requests;
    int event_count;
    const VkpWlMessage *events;
} VkpWlInterface;

typedef void (*VkpWlHandler)(void);

enum { VKP_WL_DISPLAY_SYNC = 0, VKP_WL_DISPLAY_GET_REGISTRY = 1, VKP_WL_REGISTRY_BIND = 0 };

/* Each has libwayland's name, ours, its result and its parameters. */
#define VKP_WL_FUNCTIONS(F)                                                                                  \
    F(wl_proxy_marshal_constructor_versioned, construct, void *, void *proxy, uint32_t opcode,               \
      const VkpWlInterface *interface, uint32_t version, ...)                                                \
    F(wl_proxy_marshal, send, void, void *proxy, uint32_t opcode, ...)                                       \
    F(wl_proxy_add_listener, listen, int, void *proxy, const VkpWlHandler *handlers, void *data)             \
    F(wl_proxy_destroy, destroy, void, void *proxy)                                                          \
    F(wl_proxy_create_wrapper, create_wrapper, void *, void *proxy)                                          \
    F(wl_proxy_wrapper_destroy, destroy_wrapper, void, void *wrapper)                                        \
    F(wl_proxy_set_queue, set_queue, void, void *proxy, void *queue)                                         \
    F(wl_display_create_queue, create_queue, void *, void *display)                                          \
    F(wl_event_queue_destroy, destroy_queue, void, void *queue)                                              \
    F(wl_display_dispatch_queue_pending, dispatch_pending, int, void *display, void *queue)                  \
    F(wl_display_prepare_read_queue, prepare_read, int, void *display, void *queue)                          \
    F(wl_display_read_events, read_events, int, void *display)                                               \
    F(wl_display_cancel_read, cancel_read, void, void *display)                                              \
    F(wl_display_flush, flush, int, void *display)                                                           \
    F(wl_display_get_fd, get_fd, int, void *display)                                                         \
    F(wl_display_get_error, get_error, int, void *display)                                                   \
    F(wl_display_roundtrip, round_trip, int, void *display)

#define VKP_WL_MEMBER(name, member, result, ...)                                                             \
    result (*member)(__VA_ARGS__); // NOLINT(bugprone-macro-parentheses)

typedef struct {
    void *display, *queue;
    const VkpWlInterface *registry_interface, *callback_interface;
    VKP_WL_FUNCTIONS(VKP_WL_MEMBER)
} VkpWlQueue;

/* Fills in the functions alone. False if the library is not loaded, or lacks one. */
bool vkp_wl_find_functions(VkpWlQueue *wl);

/* Close it even if it fails to open. Its proxies and wrappers must go first. */
bool vkp_wl_open(VkpWlQueue *wl, void *display);
void vkp_wl_close(VkpWlQueue *wl);

/* A stand-in for someone else's proxy, whose new objects are on our queue; or NULL. */
void *vkp_wl_wrap(const VkpWlQueue *wl, void *proxy);

/* Runs the handlers of what has come, or comes within the timeout. False once the connection is broken. */
bool vkp_wl_dispatch(const VkpWlQueue *wl, int timeout_ms);

/* Binds version 1 of a global, and hears its first events. NULL if the compositor lacks it, or does not
 * answer. */
void *vkp_wl_bind(const VkpWlQueue *wl, const VkpWlInterface *interface, const VkpWlHandler *handlers,
                  void *data);

#endif
