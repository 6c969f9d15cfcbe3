/* What a PNG says of its colours, and converting them to sRGB. */
#ifndef VKP_PNG_COLOR_H
#define VKP_PNG_COLOR_H

#include "color_space.h"
#include "core/base/arena.h"
#include "png_chunks.h"

typedef struct {
    enum { VKP_PNG_SRGB, VKP_PNG_CONVERSION, VKP_PNG_PROFILE, VKP_PNG_UNKNOWN } kind;
    VkpConversion conversion;
    bool is_narrow; /* black is 16 and white is 235, as in video */
} VkpPngColor;

/* Each chunk is judged alone: one that makes no sense is passed over. */
VkpPngColor vkp_png_color(const VkpPngChunks *chunks);

/* For VKP_PNG_CONVERSION. What sRGB cannot show is clipped. */
bool vkp_png_convert(const VkpPngColor *color, const VkpSamples *samples, VkpArena *arena, VkpError *error);

#endif
