/* Compiling a script's shader, with glslangValidator. */
#ifndef VKP_GLSL_H
#define VKP_GLSL_H

#include "spirv.h"

enum { VKP_MAX_SOURCE_BYTES = 256 << 10 };

/* Fails with parse for a mistake in the source, and with unsupported if there is no compiler. The code is in
 * the arena, and fit to be given to the driver. */
bool vkp_glsl_compile(const char *source, VkpArena *arena, VkpSpirv *code, VkpError *error);

#endif
