/* Converts rows of 8-bit sRGB RGBA to a swapchain's pixels, by the quickest way that its encoding allows. */
#ifndef VKP_ENCODER_H
#define VKP_ENCODER_H

#include "curve_table.h"
#include "encoding.h"

typedef enum {
    VKP_SAME_BYTES,
    VKP_RED_BLUE_SWAPPED,
    VKP_PIXEL_BY_PIXEL, /* too few to pay for a table */
    VKP_BY_CHANNEL,
    VKP_BY_CURVE_TABLE,
} VkpRoute;

typedef struct {
    const VkpEncoding *encoding;
    VkpRoute route;
    uint64_t shares[4][256]; /* of the stored word, for each level of a channel */
    float light[256];
    VkpCurveTable curve, hlg_gain;
} VkpEncoder;

/* The way for a single pixel. The first two are their own inverses. */
VkpRoute vkp_short_route(const VkpEncoding *encoding);
void vkp_take_short_route(VkpRoute route, const uint8_t *from, size_t count, uint8_t *to);

/* For about so many pixels in all. */
void vkp_encoder_prepare(VkpEncoder *encoder, const VkpEncoding *encoding, size_t pixels);
void vkp_encoder_run(const VkpEncoder *encoder, const uint8_t *rgba, size_t count, uint8_t *stored);

#endif
