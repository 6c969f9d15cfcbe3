/* What layers have to say. Messages may arrive on any thread. */
#ifndef VKP_DEBUG_MESSENGER_H
#define VKP_DEBUG_MESSENGER_H

#include "core/base/arena.h"
#include "core/base/system.h"

enum { VKP_MAX_MESSAGES = 256 };

typedef struct {
    const char *severity;
    char *id, *text;
} VkpMessage;

/* When it is full new messages are dropped, since the first error is the one that explains the rest. */
typedef struct {
    VkpLock lock;
    VkpArena arena;
    VkpMessage items[VKP_MAX_MESSAGES];
    uint32_t count;
    uint64_t dropped;
} VkpMessageQueue;

typedef struct {
    VkpMessage *items;
    uint32_t count;
    uint64_t dropped;
} VkpMessages;

void vkp_messages_open(VkpMessageQueue *queue);
void vkp_messages_close(VkpMessageQueue *queue);

/* Describes a messenger that feeds the queue and standard error. */
VkDebugUtilsMessengerCreateInfoEXT vkp_messenger_info(VkpMessageQueue *queue);

/* Moves all that is waiting into the arena. */
bool vkp_messages_drain(VkpMessageQueue *queue, VkpArena *arena, VkpMessages *messages, VkpError *error);

#endif
