#include "encoder.h"

enum { CHUNK = 128, WORTH_A_CHANNEL_TABLE = 256, WORTH_A_CURVE_TABLE = 512 };

/* The plain x86-64 instruction set can neither shuffle nor gather, so where the loader can choose, offer it
 * more. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

VkpRoute vkp_short_route(const VkpEncoding *encoding) {
    const VkpPixelFormat *packing = &encoding->packing;
    bool four_bytes = packing->bytes == 4 && packing->bits[0] == 8 && packing->shift[3] == 24;
    if (!encoding->conversion.is_srgb || encoding->premultiplied || !four_bytes) return VKP_PIXEL_BY_PIXEL;
    return packing->shift[0] == 0 ? VKP_SAME_BYTES : VKP_RED_BLUE_SWAPPED;
}

VECTORISED static void swap_red_and_blue(const uint8_t *restrict from, size_t count, uint8_t *restrict to) {
    for (size_t i = 0; i < count * 4; i += 4) {
        uint32_t pixel;
        memcpy(&pixel, from + i, 4);
        pixel = (pixel & 0xFF00FF00) | (pixel >> 16 & 0xFF) | (pixel & 0xFF) << 16;
        memcpy(to + i, &pixel, 4);
    }
}

void vkp_take_short_route(VkpRoute route, const uint8_t *from, size_t count, uint8_t *to) {
    if (route == VKP_SAME_BYTES)
        memcpy(to, from, count * 4);
    else
        swap_red_and_blue(from, count, to);
}

static void fill_shares(VkpEncoder *encoder) {
    for (int level = 0; level < 256; level++) {
        float value = (float)level / 255;
        VkpColor stored = vkp_color_encode(encoder->encoding, (VkpColor){{value, value, value, 1}});
        stored.rgba[3] = value;
        for (int i = 0; i < 4; i++)
            encoder->shares[i][level] = vkp_pack_channel(&encoder->encoding->packing, i, stored.rgba[i]);
        encoder->light[level] = vkp_srgb_to_light(value);
    }
}

void vkp_encoder_prepare(VkpEncoder *encoder, const VkpEncoding *encoding, size_t pixels) {
    const VkpCurve *curve = &encoding->conversion.curve;
    bool mixes = encoding->conversion.mixes_channels || encoding->premultiplied;
    encoder->encoding = encoding;
    encoder->route = vkp_short_route(encoding);
    if (encoder->route != VKP_PIXEL_BY_PIXEL ||
        pixels <= (mixes ? WORTH_A_CURVE_TABLE : WORTH_A_CHANNEL_TABLE))
        return;
    encoder->route = mixes ? VKP_BY_CURVE_TABLE : VKP_BY_CHANNEL;
    fill_shares(encoder);
    if (mixes) vkp_curve_table_fill(&encoder->curve, vkp_curve_encode, curve);
    if (curve->kind == VKP_HLG) vkp_curve_table_fill(&encoder->hlg_gain, vkp_hlg_gain_to_scene, curve);
}

static void convert_each(const VkpEncoding *encoding, const uint8_t *rgba, size_t count, uint64_t *words) {
    for (size_t at = 0; at < count; at++, rgba += 4) {
        VkpColor color;
        for (int i = 0; i < 4; i++) color.rgba[i] = (float)rgba[i] / 255;
        color = vkp_color_encode(encoding, color);
        words[at] = 0;
        for (int i = 0; i < 4; i++) words[at] |= vkp_pack_channel(&encoding->packing, i, color.rgba[i]);
    }
}

static void convert_by_channel(const VkpEncoder *encoder, const uint8_t *rgba, size_t count,
                               uint64_t *words) {
    for (size_t at = 0; at < count; at++, rgba += 4)
        words[at] = encoder->shares[0][rgba[0]] | encoder->shares[1][rgba[1]] | encoder->shares[2][rgba[2]] |
                    encoder->shares[3][rgba[3]];
}

static bool is_opaque(const uint8_t *rgba, size_t count) {
    uint8_t all = 255;
    for (size_t at = 0; at < count; at++) all &= rgba[4 * at + 3];
    return all == 255;
}

/* vkp_color_encode, in loops that each do one thing to a plane, so that a compiler can vectorise them. */
VECTORISED static void convert_by_curve(const VkpEncoder *encoder, const uint8_t *rgba, size_t count,
                                        uint64_t *restrict words) {
    const VkpEncoding *encoding = encoder->encoding;
    if (encoding->premultiplied && !encoding->conversion.mixes_channels && is_opaque(rgba, count)) {
        convert_by_channel(encoder, rgba, count, words);
        return;
    }
    float light[3][CHUNK], planes[3][CHUNK];
    for (size_t at = 0; at < count; at++) {
        for (size_t i = 0; i < 3; i++) light[i][at] = encoder->light[rgba[4 * at + i]];
        words[at] = encoder->shares[3][rgba[4 * at + 3]];
    }
    for (int i = 0; i < 3; i++) {
        const float *row = encoding->conversion.from_light.rows[i];
        for (size_t at = 0; at < count; at++)
            planes[i][at] = row[0] * light[0][at] + row[1] * light[1][at] + row[2] * light[2][at];
    }
    for (size_t at = 0; at < count && encoding->conversion.curve.kind == VKP_HLG; at++) {
        float luminance = vkp_hlg_luminance((float[]){planes[0][at], planes[1][at], planes[2][at]});
        float gain = vkp_curve_look_up(&encoder->hlg_gain, luminance);
        for (int i = 0; i < 3; i++) planes[i][at] *= gain;
    }
    for (int i = 0; i < 3; i++) {
        float *plane = planes[i];
        for (size_t at = 0; at < count; at++) plane[at] = vkp_curve_look_up(&encoder->curve, plane[at]);
        if (encoding->premultiplied)
            for (size_t at = 0; at < count; at++) plane[at] *= (float)rgba[4 * at + 3] / 255;
        vkp_pack_plane(&encoding->packing, i, plane, count, words);
    }
}

/* A size that the compiler knows spares it a call for each pixel. */
static void store(const uint64_t *restrict words, size_t count, size_t bytes, uint8_t *restrict stored) {
    if (bytes == 8)
        memcpy(stored, words, count * 8);
    else if (bytes == 4)
        for (size_t at = 0; at < count; at++) memcpy(stored + at * 4, &(uint32_t){(uint32_t)words[at]}, 4);
    else
        for (size_t at = 0; at < count; at++) memcpy(stored + at * bytes, &words[at], bytes);
}

void vkp_encoder_run(const VkpEncoder *encoder, const uint8_t *rgba, size_t count, uint8_t *stored) {
    if (encoder->route < VKP_PIXEL_BY_PIXEL) {
        vkp_take_short_route(encoder->route, rgba, count, stored);
        return;
    }
    size_t bytes = encoder->encoding->packing.bytes;
    for (size_t done = 0; done < count; done += CHUNK) {
        uint64_t words[CHUNK];
        size_t chunk = count - done < CHUNK ? count - done : CHUNK;
        if (encoder->route == VKP_PIXEL_BY_PIXEL)
            convert_each(encoder->encoding, rgba + done * 4, chunk, words);
        else if (encoder->route == VKP_BY_CHANNEL)
            convert_by_channel(encoder, rgba + done * 4, chunk, words);
        else
            convert_by_curve(encoder, rgba + done * 4, chunk, words);
        store(words, chunk, bytes, stored + done * bytes);
    }
}
