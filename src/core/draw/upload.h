/* The commands that fill an image and its mipmaps. */
#ifndef VKP_UPLOAD_H
#define VKP_UPLOAD_H

#include "core/base/base.h"

typedef struct {
    VkImage handle;
    VkExtent2D extent;
    uint32_t levels, layers;
} VkpMipmapped;

/* They wait for earlier fragment shaders, and leave the image for later ones to read. A texel of level n is
 * the mean of exactly 2^n by 2^n, so an odd last row or column is left out: stretching over it would make
 * stripes beat. */
void vkp_record_upload(VkCommandBuffer commands, VkBuffer pixels, const VkpMipmapped *image);

#endif
