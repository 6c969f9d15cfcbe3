/* Asks the driver what a surface offers a GPU. */
#ifndef VKP_SUPPORT_H
#define VKP_SUPPORT_H

#include "core/choose/settings.h"
#include "functions.h"

/* Follows the name of what was asked for. It takes an extension, and "instance" or "device". */
#define VKP_OWNER_MUST_ENABLE "needs %s: the adopted %s's owner has to enable it, and list it in extensions"

/* All that the enabled extensions allow, with its lists in the arena. */
bool vkp_support_query(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpArena *arena, VkpSupport *support,
                       VkpError *error);

/* Only the capabilities, which are what a resize changes. */
bool vkp_support_update(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpSupport *support, VkpError *error);

/* `flags` are those of the family that presents. */
static inline void vkp_support_set_families(VkpSupport *support, bool are_separate, VkQueueFlags flags) {
    support->separate_present_family = are_separate;
    support->present_only_family =
        !(flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT));
}

/* A surface may list a usage that only some of its formats have. */
VkImageUsageFlags vkp_format_usage(const VkpVulkan *vulkan, uint32_t format);

/* These two are in not_enabled.c. A surface offers things whose extensions someone else's instance or device
 * may lack. The second adds to a refusal what its owner would have to enable. */
void vkp_leave_out_not_enabled(const VkpVulkan *vulkan, VkpSupport *support);
void vkp_explain_not_enabled(const VkpVulkan *vulkan, const VkpSettings *request, VkpError *error);

#endif
