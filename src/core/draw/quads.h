/* The one way in which shaders draw: a run of rectangles is one instanced draw, from the frame's staging
 * buffer. */
#ifndef VKP_QUADS_H
#define VKP_QUADS_H

#include "draw.h"
#include "painter.h"

/* As many as a caller should gather on its stack. */
enum { VKP_RUN_LENGTH = 256 };

enum { VKP_NEEDED_TEXELS, VKP_NEEDED_CODE, VKP_BRUSH_NEEDS };

typedef struct {
    VkpProgram *program;
    VkDescriptorSet texture;             /* if it reads one */
    VkpResource *needs[VKP_BRUSH_NEEDS]; /* kept until the GPU has drawn */
    VkpShaderInputs inputs;              /* the size is filled in */
    uint32_t effort;                     /* how many plain pixels one of its own is worth, less 1 */
    bool hides_frame;                    /* opaque all over it, so that it needs no background */
} VkpBrush;

/* Refuses a swapchain that shaders cannot draw to, naming `call`. */
bool vkp_require_shading(const VkpSwapchain *swapchain, const char *call, VkpError *error);

/* Gives the quad the edges of the visible part of `place`, and is false if there is none. */
bool vkp_quad_place(const VkpSwapchain *swapchain, VkpPlace place, VkpQuad *quad);

bool vkp_draw_quads(VkpSwapchain *swapchain, const VkpBrush *brush, const VkpQuad *quads, uint32_t count,
                    VkpError *error);

typedef struct {
    VkpPlace place;
    VkpColor color;
} VkpRectangle;

/* As `fill`, but blended over what is there. */
bool vkp_draw_rectangles(VkpSwapchain *swapchain, const VkpRectangle *rectangles, size_t count,
                         VkpError *error);

#endif
