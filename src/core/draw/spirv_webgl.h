/* Rewriting a compiled shader so that what Vulkan leaves undefined is as in WebGL: a variable that was never
 * set is zero, and so is the result of a function that gave none, and an index stays within its array. */
#ifndef VKP_SPIRV_WEBGL_H
#define VKP_SPIRV_WEBGL_H

#include "spirv.h"

/* SPIR-V does not tell where a variable was declared, and so when it must be zero again. The source says so
 * by copying the variable, to itself or not, and then at once writing to one whose name starts with this. */
#define VKP_UNSET_PREFIX "vkp_unset"

/* The new code is in the arena. See spirv_loops.h for the second argument. */
bool vkp_spirv_define_as_webgl(VkpSpirv *code, bool separates_loops, VkpArena *arena, VkpError *error);

#endif
