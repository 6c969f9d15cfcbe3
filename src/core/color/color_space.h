/* The table of colour spaces, and how light is stored in each. "Light" is linear sRGB, in which 1 is white.
 */
#ifndef VKP_COLOR_SPACE_H
#define VKP_COLOR_SPACE_H

#include "curve.h"
#include "pixel_format.h"
#include "primaries.h"

/* No value of Vulkan's: extended_srgb_linear where 1.0 is white, and not 80 nits. */
enum { VKP_SCRGB_WITH_WHITE_AT_1 = VK_COLOR_SPACE_MAX_ENUM_KHR };

/* A row of the table, worked out for use. */
typedef struct {
    VkpCurve curve;
    VkpMatrix from_light, to_light;
    float brightest;     /* of a script's colours */
    bool mixes_channels; /* a stored channel depends on more than that channel of the colour */
    bool is_srgb;        /* it stores sRGB's own numbers */
} VkpConversion;

bool vkp_can_convert_to(uint32_t color_space);
bool vkp_is_hdr(uint32_t color_space);
bool vkp_is_linear(uint32_t color_space);

/* That of sRGB for a space that we cannot convert to. */
VkpConversion vkp_conversion_to(uint32_t color_space);

/* For pictures. The first takes the code points of ITU-T H.273, and is false for those that we do not know.
 */
bool vkp_conversion_of_cicp(uint8_t primaries, uint8_t transfer, VkpConversion *conversion);
VkpConversion vkp_conversion_of(const VkpPrimaries *primaries, VkpCurve curve, double white);

void vkp_light_to_stored(const VkpConversion *conversion, float rgb[3]);
void vkp_stored_to_light(const VkpConversion *conversion, float rgb[3]);

/* The part of vkp_stored_to_light that follows the curve, for those who keep the curve in a table. */
void vkp_decoded_to_light(const VkpConversion *conversion, float rgb[3]);

#endif
