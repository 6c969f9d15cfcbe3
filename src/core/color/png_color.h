/* What a PNG says of its colours, and converting them to sRGB. */
#ifndef VKP_PNG_COLOR_H
#define VKP_PNG_COLOR_H

#include "color_space.h"
#include "core/base/arena.h"
#include "icc.h"
#include <png.h>

typedef struct {
    enum { VKP_PNG_SRGB, VKP_PNG_CONVERSION, VKP_PNG_PROFILE, VKP_PNG_UNKNOWN } kind;
    VkpConversion conversion;
    bool is_narrow;     /* black is 16 and white is 235, as in video */
    VkpProfile profile; /* in libpng's memory */
    uint8_t cicp[4];
} VkpPngColor;

/* Call the first before png_read_info, and the second after it. */
void vkp_png_keep_color_chunks(png_structp png);
VkpPngColor vkp_png_color(png_structp png, png_infop info);

/* For VKP_PNG_CONVERSION. What sRGB cannot show is clipped. */
bool vkp_png_convert(const VkpPngColor *color, const VkpSamples *samples, VkpArena *arena, VkpError *error);

#endif
