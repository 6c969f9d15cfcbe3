/* Taking in what a caller says of its instance and device. */
#ifndef VKP_INFO_H
#define VKP_INFO_H

#include "core/vulkan/functions.h"

/* Copies a struct of a program that was built with a shorter or a longer one. False if it uses what we lack.
 */
bool vkp_copy_struct(void *to, size_t our_size, const void *from, size_t their_size);

/* Fills in the defaults, and the table with its lists in the arena. Fails with what is missing or wrong. */
bool vkp_info_take(VkpPresenterInfo *info, VkpVulkan *vulkan, VkpArena *arena, VkpError *error);

#endif
