/* What a device needs in order to draw with shaders. Each part is made on first use, and all go with the
 * device. */
#ifndef VKP_PAINTER_H
#define VKP_PAINTER_H

#include "program.h"

typedef enum {
    VKP_SOLID_PROGRAM,
    VKP_GLYPH_PROGRAM,
    VKP_NEAREST_PROGRAM,
    VKP_SMOOTH_PROGRAM,
    VKP_OWN_PROGRAMS
} VkpOwnProgram;

/* A texture is bound twice: for our shaders, and as iChannel0. */
enum { VKP_OWN_BINDING, VKP_CHANNEL_BINDING, VKP_BINDINGS };

typedef struct VkpPainter {
    VkpPipelineBase base;
    VkSampler samplers[VKP_BINDINGS];
    VkDescriptorSetLayout set_layout;
    VkpProgram programs[VKP_OWN_PROGRAMS];
    VkpFont font;
    uint32_t texels_count;
    VkpResource *black; /* the texels of iChannel0 when no texture is given */
} VkpPainter;

/* These give NULL on failure, and go on from there at the next call. */
VkpPainter *vkp_painter(VkpDevice *device, VkpError *error);
VkpProgram *vkp_own_program(VkpDevice *device, VkpOwnProgram which, VkpError *error);

/* The GLSL that goes before a script's. */
const char *vkp_shader_prelude(void);

#endif
