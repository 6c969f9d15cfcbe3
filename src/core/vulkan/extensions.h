/* The extensions and features that presenting can use, and which of them to enable. */
#ifndef VKP_EXTENSIONS_H
#define VKP_EXTENSIONS_H

#include "functions.h"

enum { VKP_EXTENSION_FEATURES = 7 };

/* Their feature structs, which have the shape of Vulkan's. */
typedef struct {
    struct VkpExtensionFeatures {
        VkStructureType sType;
        void *pNext;
        VkBool32 members[3];
    } structs[VKP_EXTENSION_FEATURES];
} VkpFeatureRoom;

/* Adds to `chosen` those that are offered, beside the window system's own. */
void vkp_add_instance_extensions(const VkpStrings *offered, VkpStrings *chosen, VkpArena *arena);

/* Adds to the table's device extensions and features. Gives `chain` with their structs put before it. */
void *vkp_add_device_extensions(VkpVulkan *vulkan, const VkpStrings *offered, VkpArena *arena,
                                VkpFeatureRoom *room, void *chain);

/* Those of the features whose extensions are listed too. */
uint32_t vkp_usable_features(const VkpVulkan *vulkan, uint32_t features);

/* Whether the driver is one whose presents break with a fence. */
bool vkp_has_broken_present_fences(const VkpVulkan *vulkan);

#endif
