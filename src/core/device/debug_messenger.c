#include "debug_messenger.h"

#include <string.h>

void vkp_messages_open(VkpMessageQueue *queue) {
    vkp_lock_init(&queue->lock);
}

void vkp_messages_close(VkpMessageQueue *queue) {
    vkp_arena_free(&queue->arena);
    vkp_lock_end(&queue->lock);
}

static VkpMessage copy_message(VkpArena *arena, const char *severity, const char *id, const char *text) {
    return (VkpMessage){severity, vkp_arena_string(arena, id), vkp_arena_string(arena, text)};
}

static void enqueue(VkpMessageQueue *queue, const char *severity, const char *id, const char *text) {
    VkpMessage message = {0};
    if (queue->count < VKP_MAX_MESSAGES) message = copy_message(&queue->arena, severity, id, text);
    if (message.id && message.text)
        queue->items[queue->count++] = message;
    else
        queue->dropped++;
}

static void print_message(const char *severity, const char *id, const char *text) {
    VkpText line;
    vkp_text_clear(&line);
    vkp_text_add_printable(&line, id, strlen(id));
    vkp_text_add(&line, ": ");
    vkp_text_add_lines(&line, text, " ");
    (void)fprintf(stderr, "vkpresent: %s: %s\n", severity, line.data);
}

static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(VkDebugUtilsMessageSeverityFlagBitsEXT level,
                                                 VkDebugUtilsMessageTypeFlagsEXT types,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *context) {
    (void)types;
    VkpMessageQueue *queue = context;
    const char *id = data->pMessageIdName ? data->pMessageIdName : "",
               *text = data->pMessage ? data->pMessage : "";
    const char *severity = level >= VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT ? "error" : "warning";
    /* The loader's remarks are about the machine, not the program, and VK_LOADER_DEBUG shows them. */
    if (strcmp(id, "Loader Message") == 0) return VK_FALSE;
    vkp_lock_take(&queue->lock);
    print_message(severity, id, text);
    enqueue(queue, severity, id, text);
    vkp_lock_give(&queue->lock);
    return VK_FALSE;
}

VkDebugUtilsMessengerCreateInfoEXT vkp_messenger_info(VkpMessageQueue *queue) {
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_message,
        .pUserData = queue,
    };
}

bool vkp_messages_drain(VkpMessageQueue *queue, VkpArena *arena, VkpMessages *messages, VkpError *error) {
    vkp_lock_take(&queue->lock);
    *messages =
        (VkpMessages){vkp_arena_array(arena, queue->count, sizeof(VkpMessage)), queue->count, queue->dropped};
    for (uint32_t i = 0; messages->items && i < queue->count; i++)
        messages->items[i] =
            copy_message(arena, queue->items[i].severity, queue->items[i].id, queue->items[i].text);
    if (!arena->exhausted) {
        vkp_arena_free(&queue->arena);
        queue->count = 0;
        queue->dropped = 0;
    }
    vkp_lock_give(&queue->lock);
    return vkp_arena_check(arena, error);
}
