/* A way around lavapipe, whose time to compile doubles with each loop in a row: 16 take ten seconds. It
 * counts the turns of all loops in one variable, and LLVM follows that from loop to loop until it meets a
 * nested pair. So a call of the prelude's vkp_separate_loops, which is such a pair and does nothing, goes
 * between them. */
#ifndef VKP_SPIRV_LOOPS_H
#define VKP_SPIRV_LOOPS_H

#include "spirv.h"

typedef struct {
    const uint32_t *function; /* to be called */
    bool *goes_before;        /* for each word of the module, from its first instruction */
} VkpSeparations;

bool vkp_spirv_separate_loops(const VkpModule *module, VkpArena *arena, VkpSeparations *separations,
                              VkpError *error);

#endif
