/* Which GPU, and which queue families on it. Pure: plain data in, plain data and reasons out. */
#ifndef VKP_GPU_RANKING_H
#define VKP_GPU_RANKING_H

#include "core/base/arena.h"
#include "core/base/names.h"
#include "obstacle.h"

#define VKP_NO_FAMILY UINT32_MAX

/* Where each version's features start in the VKP_FEATURES name table. */
enum {
    VKP_FEATURES_1_1 = sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32),
    VKP_FEATURES_1_2 = VKP_FEATURES_1_1 + 12,
    VKP_FEATURES_1_3 = VKP_FEATURES_1_2 + 47,
    VKP_MAX_FEATURES = VKP_FEATURES_1_3 + 15,
};

/* The version of Vulkan that a feature came with. */
static inline uint32_t vkp_feature_version(uint32_t feature) {
    return VK_MAKE_VERSION(
        1, (feature >= VKP_FEATURES_1_1) + (feature >= VKP_FEATURES_1_2) + (feature >= VKP_FEATURES_1_3), 0);
}

/* Numbered as in the VKP_FEATURES name table. */
typedef struct {
    bool has[VKP_MAX_FEATURES];
} VkpFeatures;

typedef struct {
    VkQueueFlags flags;
    uint32_t count;
    bool presents;
} VkpFamily;

typedef struct {
    /* What it is. */
    VkPhysicalDevice handle;
    uint32_t index;
    char name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE];
    char driver[VK_MAX_DRIVER_NAME_SIZE + VK_MAX_DRIVER_INFO_SIZE];
    uint32_t type, vendor;
    uint32_t api_version, usable_version; /* its own, and that held to the instance's */
    uint64_t memory;                      /* bytes in its largest local heap */
    VkpFamily *families;
    uint32_t family_count;
    VkpStrings extensions;
    VkpFeatures features;
    bool offscreen;         /* its instance lacks VK_KHR_surface */
    bool has_overlay_layer; /* one that draws over what is presented is in its chain */
    bool surface_given, has_formats, has_modes;
    const char *not_asked;    /* why it was not asked about the surface, if it was not */
    const char *failed_query; /* the message, if it would not say */

    /* What we make of it. */
    VkpStrings reasons; /* none: it is suitable */
    uint32_t roles[VKP_ROLES];
    uint32_t selector_rank, type_rank; /* its places in those orders of preference */
    const char *why;
} VkpGpu;

typedef struct {
    VkpSelector gpu;
    const char *gpu_origin; /* "gpu", or the variable that stood in for it */
    VkpPreference type, queues, features, optional_features;
    uint32_t min_api_version;
    double min_memory;
    VkpStrings extensions, optional_extensions;
} VkpRequirements;

/* The swapchain extensions depend on the instance's VK_KHR_surface. */
bool vkp_gpu_may_enable(const VkpGpu *gpu, const char *extension);

/* The first of a selector and its fallbacks that picks this GPU, or NULL. */
const VkpSelector *vkp_gpu_selected_by(const VkpGpu *gpu, const VkpSelector *selector);

/* False if the requirements name another GPU, or other types. */
bool vkp_gpu_is_candidate(const VkpGpu *gpu, const VkpRequirements *requirements);

bool vkp_family_serves(const VkpFamily *family, VkpRole role);

/* Assigns one GPU's roles and gives it its reasons, each of which is told as an obstacle too. */
void vkp_gpu_judge(VkpGpu *gpu, const VkpRequirements *requirements, VkpArena *arena,
                   const VkpObstacleSink *obstacles);

/* Judges each GPU and sorts them, best first. The arena may be left exhausted. */
void vkp_gpus_rank(VkpGpu *gpus, uint32_t count, const VkpRequirements *requirements, VkpArena *arena);

/* Sets the no_gpu error, with every GPU and its reasons. */
void vkp_gpus_refuse(const VkpGpu *gpus, uint32_t count, int screen_depth, VkpError *error);

#endif
