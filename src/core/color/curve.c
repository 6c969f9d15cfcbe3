#include "curve.h"

#include <math.h>

static const VkpCurve SRGB = VKP_SRGB_CURVE;

/* The constants of SMPTE ST 2084, and of HLG in ITU-R BT.2100. */
static const float PQ_M1 = 2610.F / 16384, PQ_M2 = 2523.F / 32;
static const float PQ_C1 = 3424.F / 4096, PQ_C2 = 2413.F / 128, PQ_C3 = 2392.F / 128;
static const float HLG_A = 0.17883277F, HLG_B = 0.28466892F, HLG_C = 0.55991073F;

static float light_to_pq(float light) {
    float power = powf(light, PQ_M1);
    return powf((PQ_C1 + PQ_C2 * power) / (1 + PQ_C3 * power), PQ_M2);
}

static float pq_to_light(float value) {
    float root = powf(value, 1 / PQ_M2);
    return powf(fmaxf(root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
}

static float light_to_hlg(float light) {
    return light <= 1.F / 12 ? sqrtf(3 * light) : HLG_A * logf(12 * light - HLG_B) + HLG_C;
}

static float hlg_to_light(float value) {
    return value <= 0.5F ? value * value / 3 : (expf((value - HLG_C) / HLG_A) + HLG_B) / 12;
}

float vkp_curve_encode(const VkpCurve *curve, float light) {
    if (curve->kind == VKP_LINEAR) return light;
    if (curve->kind == VKP_PQ) return light_to_pq(vkp_saturate(light));
    if (curve->kind == VKP_HLG) return light_to_hlg(vkp_saturate(light));
    if (light <= curve->knee) return light * curve->slope;
    return (1 + curve->offset) * powf(light, 1 / curve->gamma) - curve->offset;
}

float vkp_curve_decode(const VkpCurve *curve, float value) {
    if (curve->kind == VKP_LINEAR) return value;
    if (curve->kind == VKP_PQ) return pq_to_light(vkp_saturate(value));
    if (curve->kind == VKP_HLG) return hlg_to_light(vkp_saturate(value));
    if (value <= curve->knee * curve->slope) return curve->slope > 0 ? value / curve->slope : 0;
    return powf((value + curve->offset) / (1 + curve->offset), curve->gamma);
}

float vkp_light_to_srgb(float light) {
    return vkp_curve_encode(&SRGB, light);
}

float vkp_srgb_to_light(float value) {
    return vkp_curve_decode(&SRGB, value);
}

float vkp_hlg_gain_to_scene(const VkpCurve *curve, float luminance) {
    return luminance > 0 ? powf(luminance, 1 / curve->gamma - 1) : 0;
}

float vkp_hlg_gain_to_display(const VkpCurve *curve, float luminance) {
    return powf(luminance, curve->gamma - 1);
}
