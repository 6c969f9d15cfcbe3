#include "png_color.h"

#include "curve_table.h"
#include <math.h>

enum { CICP_PRIMARIES, CICP_TRANSFER, CICP_MATRIX, CICP_FULL_RANGE };
enum { UNSPECIFIED = 2 };

static const VkpCurve SRGB_CURVE = VKP_SRGB_CURVE;
static const VkpPrimaries SRGB_PRIMARIES = VKP_BT709_PRIMARIES;

/* False if the file has no such chunk, or one that says nothing. */
static bool read_cicp(const VkpPngChunks *chunks, VkpPngColor *color) {
    const uint8_t *cicp = chunks->cicp;
    if (!chunks->has_cicp || cicp[CICP_PRIMARIES] == UNSPECIFIED || cicp[CICP_TRANSFER] == UNSPECIFIED)
        return false;
    bool is_known = cicp[CICP_MATRIX] == 0 &&
                    vkp_conversion_of_cicp(cicp[CICP_PRIMARIES], cicp[CICP_TRANSFER], &color->conversion);
    color->is_narrow = is_known && !cicp[CICP_FULL_RANGE];
    color->kind = !is_known                                        ? VKP_PNG_UNKNOWN
                  : color->conversion.is_srgb && !color->is_narrow ? VKP_PNG_SRGB
                                                                   : VKP_PNG_CONVERSION;
    return true;
}

static bool is_near(const double a[2], const double b[2]) {
    return fabs(a[0] - b[0]) < 0.002 && fabs(a[1] - b[1]) < 0.002;
}

/* Twice that of a triangle, and negative if its corners go clockwise. */
static double area_of(const double a[2], const double b[2], const double c[2]) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* Programs write a negative number for a primary beyond what the eye sees. */
static double fraction_at(const uint8_t *bytes, size_t index) {
    return png_get_int_32(bytes + 4 * index) / 1e5;
}

/* True only for primaries other than sRGB's that make a triangle, around a white that has light. */
static bool read_primaries(const VkpPngChunks *chunks, VkpPrimaries *p) {
    if (!chunks->has_chromaticities) return false;
    double *points[] = {p->white, p->red, p->green, p->blue};
    for (size_t i = 0; i < 8; i++) {
        points[i / 2][i % 2] = fraction_at(chunks->chromaticities, i);
        if (fabs(points[i / 2][i % 2]) > 2) return false;
    }
    double area = area_of(p->red, p->green, p->blue);
    for (size_t i = 0; i < 3; i++)
        if (area_of(p->white, points[1 + i], points[1 + (i + 1) % 3]) * area <= 0) return false;
    const VkpPrimaries *srgb = &SRGB_PRIMARIES;
    return fabs(area) > 1e-3 && p->white[1] > 0.01 &&
           !(is_near(p->red, srgb->red) && is_near(p->green, srgb->green) && is_near(p->blue, srgb->blue) &&
             is_near(p->white, srgb->white));
}

/* A gamma of 2.2 is how programs have long said sRGB. */
static void read_gamma_and_primaries(const VkpPngChunks *chunks, VkpPngColor *color) {
    double encoding = chunks->has_gamma ? fraction_at(chunks->gamma, 0) : 0;
    VkpPrimaries primaries;
    bool has_curve = encoding >= 0.01 && encoding <= 100 && fabs(encoding * 2.2 - 1) > 0.02;
    bool has_primaries = read_primaries(chunks, &primaries);
    if (!has_curve && !has_primaries) return;
    VkpCurve curve = has_curve ? (VkpCurve){.kind = VKP_POWER, .gamma = (float)(1 / encoding)} : SRGB_CURVE;
    color->conversion = vkp_conversion_of(has_primaries ? &primaries : &SRGB_PRIMARIES, curve, 1);
    color->kind = VKP_PNG_CONVERSION;
}

/* In the order of precedence that the PNG specification gives. */
VkpPngColor vkp_png_color(const VkpPngChunks *chunks) {
    VkpPngColor color = {.kind = VKP_PNG_SRGB};
    if (read_cicp(chunks, &color) && color.kind != VKP_PNG_UNKNOWN) return color;
    if (chunks->profile.bytes)
        color.kind = vkp_profile_is_srgb(&chunks->profile) ? VKP_PNG_SRGB : VKP_PNG_PROFILE;
    else if (chunks->has_srgb)
        color.kind = VKP_PNG_SRGB;
    else
        read_gamma_and_primaries(chunks, &color);
    return color;
}

bool vkp_png_convert(const VkpPngColor *color, const VkpSamples *samples, VkpArena *arena, VkpError *error) {
    size_t levels = (size_t)1 << 8 * samples->channel_bytes;
    float *decoded = vkp_arena_array(arena, levels, sizeof *decoded);
    VkpCurveTable *srgb = vkp_arena_array(arena, 1, sizeof *srgb);
    if (!vkp_check_memory(decoded, error) || !vkp_check_memory(srgb, error)) return false;
    for (size_t level = 0; level < levels; level++) {
        float value = color->is_narrow ? ((float)level * 256 / (float)levels - 16) / 219
                                       : (float)level / (float)(levels - 1);
        decoded[level] = vkp_curve_decode(&color->conversion.curve, value);
    }
    vkp_curve_table_fill(srgb, vkp_curve_encode, &SRGB_CURVE);
    for (size_t at = 0; at < samples->count * 4; at += 4) {
        float light[3];
        for (size_t i = 0; i < 3; i++) light[i] = decoded[vkp_sample(samples, at + i)];
        vkp_decoded_to_light(&color->conversion, light);
        samples->bytes[at + 3] = vkp_sample_byte(samples, at + 3);
        for (size_t i = 0; i < 3; i++)
            samples->bytes[at + i] = vkp_to_byte(vkp_curve_look_up(srgb, light[i]));
    }
    return true;
}
