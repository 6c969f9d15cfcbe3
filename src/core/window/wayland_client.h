/* An event queue of our own on a Wayland connection. It uses the libwayland-client that made the connection,
 * so neither that library nor its headers are needed to build or load. */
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

typedef struct {
    void *display, *queue;
    const VkpWlInterface *registry_interface, *callback_interface;
    void *(*construct)(void *proxy, uint32_t opcode, const VkpWlInterface *interface, uint32_t version, ...);
    void (*send)(void *proxy, uint32_t opcode, ...);
    int (*listen)(void *proxy, const VkpWlHandler *handlers, void *data);
    void (*destroy)(void *proxy);
    void *(*create_wrapper)(void *proxy);
    void (*destroy_wrapper)(void *wrapper);
    void (*set_queue)(void *proxy, void *queue);
    void *(*create_queue)(void *display);
    void (*destroy_queue)(void *queue);
    int (*dispatch_pending)(void *display, void *queue);
    int (*prepare_read)(void *display, void *queue);
    int (*read_events)(void *display);
    void (*cancel_read)(void *display);
    int (*flush)(void *display);
    int (*get_fd)(void *display);
} VkpWlQueue;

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
