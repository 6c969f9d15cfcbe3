/* The watch half: logs the program's calls, injects results and collects validation's messages. */
#ifndef TEST_LAYER_WATCH_H
#define TEST_LAYER_WATCH_H

#include "test_layer.h"

/* One call of the program's. The layer is locked from its beginning to its end. */
typedef struct {
    Chain *chain;
    const Functions *next;
    uint64_t surface;
    VkResult fault;  /* what is injected, or VK_SUCCESS */
    VkResult result; /* what the program will get */
    bool routine;    /* made for every frame, so left out of a quiet log */
    Record record;
} Call;

/* These tell whether the call should go on to the driver. `dispatchable` may be NULL. */
bool call_begin(Call *call, const char *name, const void *dispatchable);
bool call_begin_on(Call *call, const char *name, const void *dispatchable, uint64_t surface, bool filling);
/* For a routine call that a lost device fails. */
bool call_begin_work(Call *call, const char *name, const void *dispatchable, uint64_t surface);
/* Spends the time that an injected timeout stands for. */
void call_time_out(Call *call, uint64_t nanoseconds);
VkResult call_end(Call *call);
VkResult call_end_list(Call *call, uint32_t *count);
VkResult call_end_creation(Call *call, const char *type, uint64_t handle);
void call_end_destruction(Call *call, const char *type, uint64_t handle);

/* Whether validation's message only says that a window was resized after the program had asked its size. */
bool is_about_live_resizing(const char *id);

void record_queue(Record *record, VkQueue queue);
/* For any object that is about to be destroyed. */
void forget_sync_object(const Call *call, uint64_t handle);

extern Layer watch_layer;
extern const Hook WATCH_INSTANCE[], WATCH_SURFACE[], WATCH_DEVICE[], WATCH_COMMANDS[], WATCH_SWAPCHAIN[],
    WATCH_QUEUE[];

/* Named in watch.json.in. */
EXPORT VkResult watch_negotiate(VkNegotiateLayerInterface *interface);
EXPORT VkResult watch_version(const VkEnumerateInstanceVersionChain *chain, uint32_t *version);
EXPORT VkResult watch_layers(const VkEnumerateInstanceLayerPropertiesChain *chain, uint32_t *count,
                             VkLayerProperties *out);
EXPORT VkResult watch_extensions(const VkEnumerateInstanceExtensionPropertiesChain *chain, const char *layer,
                                 uint32_t *count, VkExtensionProperties *out);

#endif
