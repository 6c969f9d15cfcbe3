/* Compiling a script's shader, with glslangValidator. */
#ifndef VKP_GLSL_H
#define VKP_GLSL_H

#include "core/process/tool.h"
#include "spirv.h"

enum { VKP_MAX_SOURCE_BYTES = 256 << 10 };

typedef struct {
    const char *bytes;
    size_t size;
    VkpInterruption interruption; /* of compiling it */
} VkpShaderSource;

/* Fails with parse for a mistake in the source, and with unsupported if there is no compiler. The code is in
 * the arena, and fit to be given to the driver. */
bool vkp_glsl_compile(const VkpShaderSource *source, bool is_for_software, VkpArena *arena, VkpSpirv *code,
                      VkpError *error);

#endif
