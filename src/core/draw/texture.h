/* A texture, as a node that needs its device, and drawing it. */
#ifndef VKP_TEXTURE_H
#define VKP_TEXTURE_H

#include "quads.h"
#include "texels.h"

typedef struct {
    VkpNode node;
    VkpDevice *device;
    VkpTexels *texels;
} VkpTexture;

typedef enum { VKP_SMOOTH, VKP_NEAREST } VkpFilter;

VkpTexture *vkp_texture_create(VkpDevice *device, const VkpPicture *picture, VkpError *error);
bool vkp_texture_update(VkpTexture *texture, const VkpPicture *picture, VkpError *error);

/* Lets a brush read the texture, which is of the swapchain's device, or opaque black for NULL. */
bool vkp_brush_take_texture(VkpSwapchain *swapchain, VkpBrush *brush, const VkpTexture *texture,
                            VkpError *error);

bool vkp_draw_texture(VkpSwapchain *swapchain, const VkpTexture *texture, VkpPlace place, VkpFilter filter,
                      VkpError *error);

#endif
