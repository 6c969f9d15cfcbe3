/* The core features of Vulkan 1.0 to 1.3 as one flat set, numbered as in the VKP_FEATURES name table. */
#ifndef VKP_FEATURES_H
#define VKP_FEATURES_H

#include "core/choose/gpu_ranking.h"
#include "instance.h"

enum { VKP_FEATURE_STRUCTS = 10 };

/* Every feature struct of Vulkan has this shape. */
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is Vulkan's
typedef struct {
    VkStructureType sType;
    void *pNext;
    VkBool32 members[sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32)];
} VkpFeatureStruct;

typedef struct {
    VkPhysicalDeviceFeatures base;
    VkpFeatureStruct structs[VKP_FEATURE_STRUCTS];
    void *first; /* for a pNext */
} VkpFeatureChain;

/* `version` is the one that the program may use: the lower of the instance's and the GPU's. */
void vkp_features_query(const VkpInstance *instance, VkPhysicalDevice gpu, uint32_t version,
                        VkpFeatures *features);
void vkp_features_chain(const VkpFeatures *features, uint32_t version, VkpFeatureChain *chain);

#endif
