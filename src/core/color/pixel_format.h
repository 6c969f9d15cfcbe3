/* Where a format keeps its channels, read off its name. */
#ifndef VKP_PIXEL_FORMAT_H
#define VKP_PIXEL_FORMAT_H

#include "core/base/base.h"
#include <math.h>
#include <string.h>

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

/* These work on the float's bits and have no branch, so that their loops can be vectorised. */

static inline int32_t vkp_float_bits(float value, int32_t least, int32_t most) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = bits < least ? least : bits;
    return bits > most ? most : bits;
}

static inline uint32_t vkp_to_unorm(float value, uint32_t top) {
    enum { BITS_OF_ONE = 127 << 23 };
    int32_t bits = vkp_float_bits(value, 0, BITS_OF_ONE);
    memcpy(&value, &bits, sizeof value);
    return (uint32_t)(int32_t)(value * (float)top +
                               0.5F); // NOLINT(bugprone-incorrect-roundings): it is not negative
}

static inline uint8_t vkp_to_byte(float value) {
    return (uint8_t)vkp_to_unorm(value, 255);
}

static inline uint32_t vkp_to_half(float value) {
    enum { LEAST_NORMAL = (127 - 14) << 23, GREATEST = 0x477FE000, SPARE_BITS = 13 };
    float size = fabsf(value);
    int32_t normal = vkp_float_bits(size, LEAST_NORMAL, GREATEST) - LEAST_NORMAL + (1 << (SPARE_BITS - 1));
    /* The first 1024 values are evenly spaced, up to the least normal one. */
    return (uint32_t)(value < 0) << 15 |
           (vkp_to_unorm(size * 0x1p14F, 1024) + (uint32_t)(normal >> SPARE_BITS));
}

/* vkp_pack_channel for many values, each added to its word. */
static inline void vkp_pack_plane(const VkpPixelFormat *packing, int channel, const float *values,
                                  size_t count, uint64_t *words) {
    uint32_t top = (1U << packing->bits[channel]) - 1, shift = packing->shift[channel];
    if (packing->number == VKP_HALF)
        for (size_t at = 0; at < count; at++) words[at] |= (uint64_t)(vkp_to_half(values[at]) & top) << shift;
    else
        for (size_t at = 0; at < count; at++) words[at] |= (uint64_t)vkp_to_unorm(values[at], top) << shift;
}

#endif
