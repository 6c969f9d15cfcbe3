#include "events.h"

#include "core/base/clock.h"
#include "display.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t events_seen;

uint64_t vkp_events_seen(void) {
    return events_seen;
}

void vkp_events_add(VkpEventQueue *queue, VkpEvent event) {
    event.time = vkp_now();
    events_seen++;
    if (queue->count == VKP_MAX_EVENTS) queue->dropped += vkp_events_remove(queue);
    queue->ring[(queue->first + queue->count++) % VKP_MAX_EVENTS] = event;
}

void vkp_events_add_once(VkpEventQueue *queue, VkpEventType type) {
    if (queue->count > 0 && queue->ring[(queue->first + queue->count - 1) % VKP_MAX_EVENTS].type == type)
        queue->count--;
    vkp_events_add(queue, (VkpEvent){.type = type});
}

void vkp_events_add_drop(VkpEventQueue *queue, const char *const *paths, int count) {
    size_t size = 0;
    for (int i = 0; i < count; i++) size += strlen(paths[i]) + 1;
    if (size == 0) return;
    char *copy = malloc(size), *end = copy;
    if (!copy) {
        queue->dropped++;
        return;
    }
    for (int i = 0; i < count; end += strlen(paths[i++]) + 1) memcpy(end, paths[i], strlen(paths[i]) + 1);
    vkp_events_add(queue, (VkpEvent){.type = VKP_EVENT_DROP, .code = count, .paths = copy});
}

size_t vkp_event_paths_size(const VkpEvent *event) {
    size_t size = 0;
    for (int i = 0; event->paths && i < event->code; i++) size += strlen(event->paths + size) + 1;
    return size;
}

const VkpEvent *vkp_events_peek(const VkpEventQueue *queue) {
    return queue->count > 0 ? &queue->ring[queue->first] : NULL;
}

bool vkp_events_remove(VkpEventQueue *queue) {
    if (queue->count == 0) return false;
    free(queue->ring[queue->first].paths);
    queue->first = (queue->first + 1) % VKP_MAX_EVENTS;
    queue->count--;
    return true;
}

#define KEY(name) [GLFW_KEY_##name] = #name

static const char *const KEY_NAMES[GLFW_KEY_LAST + 1] = {
    KEY(SPACE),      KEY(ESCAPE),      KEY(ENTER),         KEY(TAB),          KEY(BACKSPACE),
    KEY(INSERT),     KEY(DELETE),      KEY(RIGHT),         KEY(LEFT),         KEY(DOWN),
    KEY(UP),         KEY(PAGE_UP),     KEY(PAGE_DOWN),     KEY(HOME),         KEY(END),
    KEY(CAPS_LOCK),  KEY(SCROLL_LOCK), KEY(NUM_LOCK),      KEY(PRINT_SCREEN), KEY(PAUSE),
    KEY(KP_DECIMAL), KEY(KP_DIVIDE),   KEY(KP_MULTIPLY),   KEY(KP_SUBTRACT),  KEY(KP_ADD),
    KEY(KP_ENTER),   KEY(KP_EQUAL),    KEY(LEFT_SHIFT),    KEY(LEFT_CONTROL), KEY(LEFT_ALT),
    KEY(LEFT_SUPER), KEY(RIGHT_SHIFT), KEY(RIGHT_CONTROL), KEY(RIGHT_ALT),    KEY(RIGHT_SUPER),
    KEY(MENU),       KEY(WORLD_1),     KEY(WORLD_2),
};

/* These keys have the numbers of their characters. */
static bool is_character(int key) {
    return key > GLFW_KEY_SPACE && key <= GLFW_KEY_GRAVE_ACCENT &&
           strchr("',-./0123456789;=ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]`", key);
}

const char *vkp_key_name(int key, char buffer[16]) {
    if (is_character(key))
        (void)snprintf(buffer, 16, "%c", key);
    else if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F25)
        (void)snprintf(buffer, 16, "f%d", key - GLFW_KEY_F1 + 1);
    else if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9)
        (void)snprintf(buffer, 16, "kp_%d", key - GLFW_KEY_KP_0);
    else if (key >= 0 && key <= GLFW_KEY_LAST && KEY_NAMES[key])
        (void)snprintf(buffer, 16, "%s", KEY_NAMES[key]);
    else
        return "unknown";
    for (char *letter = buffer; *letter; letter++) *letter = vkp_lower(*letter);
    return buffer;
}

/* A script may ask after a dozen keys in every frame, so the names are spelt out only once. */
int vkp_key_of(const char *name) {
    static char names[GLFW_KEY_LAST + 1][16];
    if (!names[GLFW_KEY_LAST][0])
        for (int key = 0; key <= GLFW_KEY_LAST; key++) vkp_key_name(key, names[key]);
    for (int key = GLFW_KEY_SPACE; *name && key <= GLFW_KEY_LAST; key++)
        if (names[key][0] == *name && strcmp(names[key], name) == 0) return key;
    return GLFW_KEY_UNKNOWN;
}
