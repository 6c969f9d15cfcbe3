/* Transfer functions, between light and the numbers that are stored. draw/shaders/encode.glsl has them too.
 */
#ifndef VKP_CURVE_H
#define VKP_CURVE_H

#include "core/base/base.h"

typedef enum { VKP_LINEAR, VKP_POWER, VKP_PQ, VKP_HLG } VkpCurveKind;

/* A power curve is (1 + offset) * light ^ (1 / gamma) - offset, and slope * light up to the knee. For HLG,
 * gamma is the display's. */
typedef struct {
    VkpCurveKind kind;
    float gamma, offset, knee, slope;
} VkpCurve;

#define VKP_SRGB_CURVE                                                                                       \
    { VKP_POWER, 2.4F, 0.055F, 0.0031308F, 12.92F }

float vkp_curve_encode(const VkpCurve *curve, float light);
float vkp_curve_decode(const VkpCurve *curve, float value);

float vkp_light_to_srgb(float light);
float vkp_srgb_to_light(float value);

/* HLG stores the scene's light, which a display scales by a power of its luminance (ITU-R BT.2100). */
static inline float vkp_hlg_luminance(const float light[3]) {
    return 0.2627F * light[0] + 0.6780F * light[1] + 0.0593F * light[2];
}

/* What to multiply the display's light by to get the scene's, and the other way round. */
float vkp_hlg_gain_to_scene(const VkpCurve *curve, float luminance);
float vkp_hlg_gain_to_display(const VkpCurve *curve, float luminance);

#endif
