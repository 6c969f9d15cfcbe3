/* Checking a script's compiled shader. GLSL can ask for what our pipeline does not give, or for more than a
 * driver can compile, and a driver that is handed such a shader may crash or take hours. */
#ifndef VKP_SPIRV_LIMITS_H
#define VKP_SPIRV_LIMITS_H

#include "spirv.h"

/* Fails with parse unless it needs no optional feature, has only the prelude's inputs and output, and is of a
 * size that a driver can compile. */
bool vkp_spirv_check(const VkpSpirv *code, bool is_for_software, VkpArena *arena, VkpError *error);

#endif
