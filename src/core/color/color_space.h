/* From a script's sRGB colour to the numbers that look the same in a swapchain, and back. */
#ifndef VKP_COLOR_SPACE_H
#define VKP_COLOR_SPACE_H

#include "pixel_format.h"

typedef struct {
    float rgba[4];
} VkpColor;

typedef struct {
    VkpPixelFormat packing;
    uint32_t color_space;
    bool raw, premultiplied;
} VkpEncoding;

bool vkp_can_convert_to(uint32_t color_space);
bool vkp_is_hdr(uint32_t color_space);
bool vkp_is_linear(uint32_t color_space);

/* The values to store in a pixel, and the colour that stored values show. */
VkpColor vkp_color_encode(const VkpEncoding *encoding, VkpColor color);
VkpColor vkp_color_decode(const VkpEncoding *encoding, VkpColor stored);

/* The values to clear with, which in an sRGB format are not those that get stored. */
VkClearColorValue vkp_clear_value(const VkpEncoding *encoding, VkpColor color);

/* Whether each stored channel of an opaque pixel depends on that channel of the colour alone. */
bool vkp_keeps_channels_apart(const VkpEncoding *encoding);

#endif
