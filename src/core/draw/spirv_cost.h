/* Estimating what a shader comes to in a driver. Drivers inline every call, so a few lines can come to
 * billions of instructions. */
#ifndef VKP_SPIRV_COST_H
#define VKP_SPIRV_COST_H

#include "spirv.h"

typedef struct {
    double instructions; /* with arrays copied number by number, and indexed by a branch for each element */
    double effort;       /* of compiling it for the processor, in simple instructions */
    double operations; /* those that compute something, by which a driver decides whether to unroll a loop */
} VkpShaderCost;

bool vkp_spirv_cost(const VkpModule *module, VkpArena *arena, VkpShaderCost *cost, VkpError *error);

#endif
