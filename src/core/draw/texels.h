/* A picture on the GPU, with its mipmaps. It is kept bottom row first, as a script's shader expects. */
#ifndef VKP_TEXELS_H
#define VKP_TEXELS_H

#include "core/color/pixels.h"
#include "core/device/staging.h"
#include "painter.h"

typedef struct {
    VkpResource resource;
    VkpDevice *device;
    VkExtent2D extent;
    uint32_t levels;
    uint32_t layers; /* the picture as it is given, and premultiplied too unless it is opaque */
    VkImage image;
    VkDeviceMemory memory;
    VkImageView views[VKP_BINDINGS];
    VkDescriptorPool pool;
    VkDescriptorSet set;
    VkpBatch upload;
    VkpStaging staging;
    bool was_drawn;
} VkpTexels;

/* Puts the picture in `*texels`, which may be NULL. Where that would change what an open frame has drawn, or
 * it does not fit, it drops them for new ones. A failure leaves them as they were. */
bool vkp_texels_set(VkpDevice *device, VkpTexels **texels, const VkpPicture *picture, VkpError *error);

/* Waits for the upload, and frees what only another one would need. An upload that takes too long is left to
 * go on. */
bool vkp_texels_settle(VkpTexels *texels, VkpError *error);

/* Roughly what they take, with the driver's own objects. */
size_t vkp_texels_bytes(const VkpTexels *texels);

#endif
