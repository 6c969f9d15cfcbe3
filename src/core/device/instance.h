/* The loader, and an instance with its debug messenger. */
#ifndef VKP_INSTANCE_H
#define VKP_INSTANCE_H

#include "core/ownership/ownership.h"
#include "core/trace/traced_names.h"
#include "core/vulkan/support.h"
#include "debug_messenger.h"
#include "simulation.h"

typedef struct {
    uint32_t api_version;
    VkpStrings layers, extensions;
} VkpLoader;

typedef struct {
    const char *app_name;
    uint32_t api_version;
    VkpSwitch validation, offscreen;
    VkpStrings layers, extensions, optional_extensions;
    const char *simulation; /* the settings of our layer, or NULL */
} VkpInstanceRequest;

/* Someone else's, and what they say that it was created with. */
typedef struct {
    uint64_t handle;
    uint32_t api_version;
    VkpStrings extensions;
} VkpForeignInstance;

typedef struct {
    VkpNode node;
    VkInstance handle;
    bool is_adopted;
    VkpNode *original; /* of an adopted one, if the handle is one that we made */
    uint32_t api_version;
    VkpSimulation simulation;
    VkpArena arena;
    VkpStrings layers, extensions;
    VkDebugUtilsMessengerEXT messenger;
    VkpMessageQueue messages;
    VkpVulkan vulkan; /* without a GPU or a device */
} VkpInstance;

/* The loader's version, with its patch number. */
uint32_t vkp_loader_release(void);

bool vkp_loader_describe(VkpArena *arena, VkpLoader *loader, VkpError *error);

VkpInstance *vkp_instance_create(VkpGraph *graph, const VkpInstanceRequest *request, VkpArena *scratch,
                                 VkpError *error);

/* An adopted object never destroys its handle. If one of ours has that handle, the adopted one needs it. */
VkpInstance *vkp_instance_adopt(VkpGraph *graph, const VkpForeignInstance *foreign, VkpError *error);

static inline bool vkp_instance_has(const VkpInstance *instance, const char *extension) {
    return vkp_strings_has(&instance->extensions, extension);
}

/* Drops the patch number, which no comparison should depend on. */
static inline uint32_t vkp_minor_version(uint32_t version) {
    return version & ~0xFFFU;
}

#endif
