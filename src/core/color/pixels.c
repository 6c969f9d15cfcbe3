#include "pixels.h"

#include <math.h>
#include <string.h>

enum { SPAN = 512 };

typedef enum { SAME_BYTES, RED_BLUE_SWAPPED, CONVERTED } Route;

typedef struct {
    const VkpEncoding *encoding;
    Route route;
    bool has_table;
    uint64_t table[3][256]; /* for opaque pixels, each channel's share of the stored word */
    uint64_t opaque;
} Encoder;

static Route route_for(const VkpEncoding *encoding) {
    const VkpPixelFormat *packing = &encoding->packing;
    bool unchanged = encoding->raw ||
                     (encoding->color_space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR && !encoding->premultiplied);
    bool four_bytes = packing->bytes == 4 && packing->bits[0] == 8 && packing->shift[3] == 24;
    return !unchanged || !four_bytes ? CONVERTED : packing->shift[0] == 0 ? SAME_BYTES : RED_BLUE_SWAPPED;
}

/* The plain x86-64 instruction set cannot shuffle bytes, so where the loader can choose, offer it more. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
__attribute__((target_clones("avx2", "default")))
#endif
static void
swap_red_and_blue(const uint8_t *restrict from, size_t count, uint8_t *restrict to) {
    for (size_t i = 0; i < count * 4; i += 4) {
        uint32_t pixel;
        memcpy(&pixel, from + i, 4);
        pixel = (pixel & 0xFF00FF00) | (pixel >> 16 & 0xFF) | (pixel & 0xFF) << 16;
        memcpy(to + i, &pixel, 4);
    }
}

/* Both short routes are their own inverses. */
static void take_short_route(Route route, const uint8_t *from, size_t count, uint8_t *to) {
    if (route == SAME_BYTES)
        memcpy(to, from, count * 4);
    else
        swap_red_and_blue(from, count, to);
}

static uint64_t convert_pixel(const VkpEncoding *encoding, const uint8_t rgba[4]) {
    VkpColor color;
    for (int i = 0; i < 4; i++) color.rgba[i] = (float)rgba[i] / 255;
    color = vkp_color_encode(encoding, color);
    uint64_t pixel = 0;
    for (int i = 0; i < 4; i++) pixel |= vkp_pack_channel(&encoding->packing, i, color.rgba[i]);
    return pixel;
}

static void prepare(Encoder *encoder, const VkpEncoding *encoding, size_t pixels) {
    encoder->encoding = encoding;
    encoder->route = route_for(encoding);
    encoder->has_table = encoder->route == CONVERTED && pixels > 256 && vkp_keeps_channels_apart(encoding);
    encoder->opaque = vkp_pack_channel(&encoding->packing, 3, 1);
    for (int level = 0; encoder->has_table && level < 256; level++) {
        float grey = (float)level / 255;
        VkpColor stored = vkp_color_encode(encoding, (VkpColor){{grey, grey, grey, 1}});
        for (int i = 0; i < 3; i++)
            encoder->table[i][level] = vkp_pack_channel(&encoding->packing, i, stored.rgba[i]);
    }
}

static void encode_span(const Encoder *encoder, const uint8_t *rgba, size_t count, uint8_t *stored) {
    if (encoder->route != CONVERTED) {
        take_short_route(encoder->route, rgba, count, stored);
        return;
    }
    size_t bytes = encoder->encoding->packing.bytes;
    uint64_t pixel = 0;
    for (size_t i = 0; i < count; i++, rgba += 4) {
        if (encoder->has_table && rgba[3] == 255)
            pixel = encoder->table[0][rgba[0]] | encoder->table[1][rgba[1]] | encoder->table[2][rgba[2]] |
                    encoder->opaque;
        else if (i == 0 || memcmp(rgba, rgba - 4, 4) != 0)
            pixel = convert_pixel(encoder->encoding, rgba);
        memcpy(stored + i * bytes, &pixel, bytes);
    }
}

/* The pixel of `source_size` under the centre of pixel `at` of `size`. */
static size_t nearest(int64_t at, int64_t size, uint32_t source_size) {
    return (size_t)((2 * at + 1) * source_size / (2 * size));
}

/* Columns are worked out once for all rows, a span at a time. */
static void encode_stretched(const Encoder *encoder, const VkpPicture *picture, VkpPlace place,
                             VkRect2D visible, uint8_t *stored) {
    size_t bytes = encoder->encoding->packing.bytes, width = visible.extent.width;
    for (size_t left = 0; left < width; left += SPAN) {
        size_t columns[SPAN], count = width - left < SPAN ? width - left : SPAN, last_row = SIZE_MAX;
        uint8_t gathered[SPAN * 4], encoded[SPAN * 8];
        for (size_t i = 0; i < count; i++)
            columns[i] =
                nearest(visible.offset.x - place.x + (int64_t)(left + i), place.width, picture->extent.width);
        for (uint32_t y = 0; y < visible.extent.height; y++) {
            size_t row = nearest(visible.offset.y - place.y + y, place.height, picture->extent.height);
            const uint8_t *source = picture->rgba + row * picture->extent.width * 4;
            for (size_t i = 0; i < count && row != last_row; i++)
                memcpy(gathered + i * 4, source + columns[i] * 4, 4);
            if (row != last_row) encode_span(encoder, gathered, count, encoded);
            last_row = row;
            memcpy(stored + (y * width + left) * bytes, encoded, count * bytes);
        }
    }
}

void vkp_pixels_encode(const VkpEncoding *encoding, const VkpPicture *picture, VkpPlace place,
                       VkRect2D visible, uint8_t *stored) {
    Encoder encoder;
    prepare(&encoder, encoding, vkp_pixel_count(visible.extent));
    if (place.width != picture->extent.width || place.height != picture->extent.height) {
        encode_stretched(&encoder, picture, place, visible, stored);
        return;
    }
    size_t left = (size_t)(visible.offset.x - place.x), top = (size_t)(visible.offset.y - place.y);
    for (size_t y = 0; y < visible.extent.height; y++)
        encode_span(&encoder, picture->rgba + ((top + y) * picture->extent.width + left) * 4,
                    visible.extent.width, stored + y * visible.extent.width * encoding->packing.bytes);
}

static void decode_pixel(const VkpEncoding *encoding, uint64_t pixel, uint8_t rgba[4]) {
    VkpColor color;
    for (int i = 0; i < 4; i++) color.rgba[i] = vkp_unpack_channel(&encoding->packing, i, pixel);
    color = vkp_color_decode(encoding, color);
    for (int i = 0; i < 4; i++) rgba[i] = (uint8_t)lrintf(vkp_saturate(color.rgba[i]) * 255);
}

void vkp_pixels_decode(const VkpEncoding *encoding, const uint8_t *stored, size_t count, uint8_t *rgba) {
    Route route = route_for(encoding);
    if (route != CONVERTED) {
        take_short_route(route, stored, count, rgba);
        return;
    }
    uint64_t pixel = 0, previous = 0;
    for (size_t i = 0; i < count; i++, rgba += 4, previous = pixel) {
        memcpy(&pixel, stored + i * encoding->packing.bytes, encoding->packing.bytes);
        if (i > 0 && pixel == previous)
            memcpy(rgba, rgba - 4, 4);
        else
            decode_pixel(encoding, pixel, rgba);
    }
}
