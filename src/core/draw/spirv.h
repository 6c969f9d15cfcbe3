/* Checking a script's compiled shader. GLSL can ask for what our pipeline does not give, and a driver that is
 * handed such a shader may crash. */
#ifndef VKP_SPIRV_H
#define VKP_SPIRV_H

#include "core/base/arena.h"

typedef struct {
    const uint32_t *words;
    size_t count;
} VkpSpirv;

/* Fails with parse unless it needs no optional feature, has only the prelude's inputs and output, and is of a
 * size that a driver can compile. */
bool vkp_spirv_check(const VkpSpirv *code, VkpArena *arena, VkpError *error);

#endif
