#include "png_color.h"

#include "curve_table.h"
#include <math.h>

enum { CICP_PRIMARIES, CICP_TRANSFER, CICP_MATRIX, CICP_FULL_RANGE, CICP_BYTES };
enum { UNSPECIFIED = 2, MOST_KEPT_CHUNKS = 8 };

static const VkpCurve SRGB_CURVE = VKP_SRGB_CURVE;
static const VkpPrimaries SRGB_PRIMARIES = VKP_BT709_PRIMARIES;

/* Every chunk that does not change the pixels is skipped: compressed text can unpack to gigabytes. cICP is
 * taken raw, as libpng knows it only from 1.6.45. */
void vkp_png_keep_color_chunks(png_structp png) {
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "gAMA\0cHRM\0sRGB\0iCCP",
                                4);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, (png_const_bytep) "cICP", 1);
    png_set_chunk_cache_max(png, MOST_KEPT_CHUNKS);
}

/* These are false if the file has no such chunk. */

static bool read_cicp(png_structp png, png_infop info, VkpPngColor *color) {
    png_unknown_chunkp chunks;
    if (png_get_unknown_chunks(png, info, &chunks) < 1 || chunks->size != CICP_BYTES) return false;
    const uint8_t *cicp = memcpy(color->cicp, chunks->data, CICP_BYTES);
    if (cicp[CICP_PRIMARIES] == UNSPECIFIED || cicp[CICP_TRANSFER] == UNSPECIFIED) return false;
    bool is_known = cicp[CICP_MATRIX] == 0 &&
                    vkp_conversion_of_cicp(cicp[CICP_PRIMARIES], cicp[CICP_TRANSFER], &color->conversion);
    color->is_narrow = is_known && !cicp[CICP_FULL_RANGE];
    color->kind = !is_known                                        ? VKP_PNG_UNKNOWN
                  : color->conversion.is_srgb && !color->is_narrow ? VKP_PNG_SRGB
                                                                   : VKP_PNG_CONVERSION;
    return true;
}

static bool read_profile(png_structp png, png_infop info, VkpPngColor *color) {
    png_charp name;
    png_bytep bytes;
    png_uint_32 size;
    int compression;
    if (!png_get_iCCP(png, info, &name, &compression, &bytes, &size)) return false;
    color->profile = (VkpProfile){bytes, size};
    color->kind = vkp_profile_is_srgb(&color->profile) ? VKP_PNG_SRGB : VKP_PNG_PROFILE;
    return true;
}

static bool is_near(const double a[2], const double b[2]) {
    return fabs(a[0] - b[0]) < 0.002 && fabs(a[1] - b[1]) < 0.002;
}

/* True only for primaries other than sRGB's that make a triangle, with a white that has light. */
static bool read_primaries(png_structp png, png_infop info, VkpPrimaries *p) {
    if (!png_get_cHRM(png, info, &p->white[0], &p->white[1], &p->red[0], &p->red[1], &p->green[0],
                      &p->green[1], &p->blue[0], &p->blue[1]))
        return false;
    double area = (p->green[0] - p->red[0]) * (p->blue[1] - p->red[1]) -
                  (p->green[1] - p->red[1]) * (p->blue[0] - p->red[0]);
    const VkpPrimaries *srgb = &SRGB_PRIMARIES;
    return fabs(area) > 1e-3 && p->white[1] > 0.01 &&
           !(is_near(p->red, srgb->red) && is_near(p->green, srgb->green) && is_near(p->blue, srgb->blue) &&
             is_near(p->white, srgb->white));
}

/* A gamma of 2.2 is how programs have long said sRGB. */
static void read_gamma_and_primaries(png_structp png, png_infop info, VkpPngColor *color) {
    double encoding = 0;
    VkpPrimaries primaries;
    bool has_curve = png_get_gAMA(png, info, &encoding) && encoding > 0 && fabs(encoding * 2.2 - 1) > 0.02;
    bool has_primaries = read_primaries(png, info, &primaries);
    if (!has_curve && !has_primaries) return;
    VkpCurve curve = has_curve ? (VkpCurve){.kind = VKP_POWER, .gamma = (float)(1 / encoding)} : SRGB_CURVE;
    color->conversion = vkp_conversion_of(has_primaries ? &primaries : &SRGB_PRIMARIES, curve, 1);
    color->kind = VKP_PNG_CONVERSION;
}

/* In the order of precedence that the PNG specification gives. */
VkpPngColor vkp_png_color(png_structp png, png_infop info) {
    VkpPngColor color = {.kind = VKP_PNG_SRGB};
    if (read_cicp(png, info, &color) && color.kind != VKP_PNG_UNKNOWN) return color;
    if (read_profile(png, info, &color)) return color;
    if (png_get_valid(png, info, PNG_INFO_sRGB)) return (VkpPngColor){.kind = VKP_PNG_SRGB};
    read_gamma_and_primaries(png, info, &color);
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
