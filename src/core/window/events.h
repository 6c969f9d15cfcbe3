/* What has happened to a window, kept until the script asks. */
#ifndef VKP_EVENTS_H
#define VKP_EVENTS_H

#include "core/base/base.h"

enum { VKP_MAX_EVENTS = 1024 };

typedef enum {
    VKP_EVENT_CLOSE,
    VKP_EVENT_RESIZE,
    VKP_EVENT_SCALE,
    VKP_EVENT_FOCUS,
    VKP_EVENT_MINIMIZE,
    VKP_EVENT_KEY,
    VKP_EVENT_TEXT,
    VKP_EVENT_MOUSE_MOVE,
    VKP_EVENT_MOUSE_BUTTON,
    VKP_EVENT_SCROLL,
    VKP_EVENT_REFRESH,
    VKP_EVENT_DROP,
} VkpEventType;

typedef struct {
    VkpEventType type;
    int code; /* a key, a button, a code point, a boolean or the number of paths */
    int scancode, action, mods;
    double x, y; /* a position, an offset, a size or a scale */
    double time;
    char *paths; /* of a drop: each follows the terminator of the one before */
} VkpEvent;

/* When it is full the oldest event gives way. */
typedef struct {
    VkpEvent ring[VKP_MAX_EVENTS];
    uint32_t first, count;
    uint64_t dropped;
} VkpEventQueue;

void vkp_events_add(VkpEventQueue *queue, VkpEvent event);

/* For an event with no fields, of which two in a row would say no more than one. */
void vkp_events_add_once(VkpEventQueue *queue, VkpEventType type);

/* Copies the paths. With no memory for that, the event counts as dropped. */
void vkp_events_add_drop(VkpEventQueue *queue, const char *const *paths, int count);

/* The oldest, or NULL. It lasts until it is removed. */
const VkpEvent *vkp_events_peek(const VkpEventQueue *queue);

/* Removes the oldest, and is false if there was none. */
bool vkp_events_remove(VkpEventQueue *queue);

/* The bytes at an event's `paths`. */
size_t vkp_event_paths_size(const VkpEvent *event);

/* How many events all windows have had, so that a wait can tell one from other traffic on the display. */
uint64_t vkp_events_seen(void);

/* The name of a GLFW key, by its place on a US keyboard. It may be written to `buffer`. */
const char *vkp_key_name(int key, char buffer[16]);

/* The key that has this name, or GLFW_KEY_UNKNOWN. */
int vkp_key_of(const char *name);

#endif
