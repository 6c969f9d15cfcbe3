/* From a script's sRGB colour to the numbers that look the same in a swapchain, and back. */
#ifndef VKP_ENCODING_H
#define VKP_ENCODING_H

#include "color_space.h"

typedef struct {
    float rgba[4];
} VkpColor;

typedef struct {
    VkpPixelFormat packing;
    uint32_t color_space;
    VkpConversion conversion; /* sRGB's, if raw */
    bool raw, premultiplied;  /* never both */
} VkpEncoding;

VkpEncoding vkp_encoding_of(uint32_t format, uint32_t color_space, bool raw, bool premultiplied);

/* The values to store in a pixel, and the colour that stored values show. */
VkpColor vkp_color_encode(const VkpEncoding *encoding, VkpColor color);
VkpColor vkp_color_decode(const VkpEncoding *encoding, VkpColor stored);

/* The values to clear with, which in an sRGB format are not those that get stored. */
VkClearColorValue vkp_clear_value(const VkpEncoding *encoding, VkpColor color);

/* The values for a fragment shader to write, premultiplied for blending. */
VkpColor vkp_blend_value(const VkpEncoding *encoding, VkpColor color);

#endif
