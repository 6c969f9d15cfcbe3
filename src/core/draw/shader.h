/* A script's shader, as a node that needs its device, and running it. */
#ifndef VKP_SHADER_H
#define VKP_SHADER_H

#include "glsl.h"
#include "texture.h"

typedef struct {
    VkpResource resource;
    VkDevice device;
    VkpProgram program;
    double last_seconds,
        time_step; /* the time that it was last given, and by how much that last went forward */
} VkpShaderCode;

typedef struct {
    VkpNode node;
    VkpDevice *device;
    VkpShaderCode *code;
} VkpShader;

VkpShader *vkp_shader_create(VkpDevice *device, const VkpShaderSource *source, VkpArena *scratch,
                             VkpError *error);

/* Both are of the swapchain's device. The texture may be NULL. */
bool vkp_draw_shader(VkpSwapchain *swapchain, const VkpShader *shader, double seconds,
                     const VkpTexture *texture, VkpError *error);

#endif
