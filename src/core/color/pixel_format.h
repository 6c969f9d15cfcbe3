/* Where a format keeps its channels, read off its name. */
#ifndef VKP_PIXEL_FORMAT_H
#define VKP_PIXEL_FORMAT_H

#include "core/base/base.h"

typedef enum {
    VKP_UNUSUAL, /* we cannot pack its pixels */
    VKP_UNORM,
    VKP_SRGB, /* as UNORM, but the GPU applies the sRGB curve to what is drawn */
    VKP_HALF,
} VkpNumber;

/* A pixel is a little-endian word of up to 8 bytes. Channels are in the order red, green, blue, alpha. */
typedef struct {
    VkpNumber number;
    bool is_integer; /* its clear values are not floats */
    uint8_t bytes, shift[4], bits[4];
} VkpPixelFormat;

VkpPixelFormat vkp_pixel_format_of(uint32_t format);

/* These take and give a channel's value as it is stored, with no curve applied. */
uint64_t vkp_pack_channel(const VkpPixelFormat *packing, int channel, float value);
float vkp_unpack_channel(const VkpPixelFormat *packing, int channel, uint64_t pixel);

#endif
