#include "pixels.h"

#include "encoder.h"
#include <string.h>

enum { SPAN = 512 };

/* The pixel of `source_size` under the centre of pixel `at` of `size`. */
static size_t nearest(int64_t at, int64_t size, uint32_t source_size) {
    return (size_t)((2 * at + 1) * source_size / (2 * size));
}

/* Columns are worked out once for all rows, a span at a time. */
static void encode_stretched(const VkpEncoder *encoder, const VkpPicture *picture, VkpPlace place,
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
            if (row != last_row) vkp_encoder_run(encoder, gathered, count, encoded);
            last_row = row;
            memcpy(stored + (y * width + left) * bytes, encoded, count * bytes);
        }
    }
}

void vkp_pixels_encode(const VkpEncoding *encoding, const VkpPicture *picture, VkpPlace place,
                       VkRect2D visible, uint8_t *stored) {
    VkpEncoder encoder;
    vkp_encoder_prepare(&encoder, encoding, vkp_pixel_count(visible.extent));
    if (place.width != picture->extent.width || place.height != picture->extent.height) {
        encode_stretched(&encoder, picture, place, visible, stored);
        return;
    }
    size_t left = (size_t)(visible.offset.x - place.x), top = (size_t)(visible.offset.y - place.y);
    for (size_t y = 0; y < visible.extent.height; y++)
        vkp_encoder_run(&encoder, picture->rgba + ((top + y) * picture->extent.width + left) * 4,
                        visible.extent.width, stored + y * visible.extent.width * encoding->packing.bytes);
}

static void decode_pixel(const VkpEncoding *encoding, uint64_t pixel, uint8_t rgba[4]) {
    VkpColor color;
    for (int i = 0; i < 4; i++) color.rgba[i] = vkp_unpack_channel(&encoding->packing, i, pixel);
    color = vkp_color_decode(encoding, color);
    for (int i = 0; i < 4; i++) rgba[i] = vkp_to_byte(color.rgba[i]);
}

void vkp_pixels_decode(const VkpEncoding *encoding, const uint8_t *stored, size_t count, uint8_t *rgba) {
    VkpRoute route = vkp_short_route(encoding);
    if (route != VKP_PIXEL_BY_PIXEL) {
        vkp_take_short_route(route, stored, count, rgba);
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

bool vkp_picture_is_opaque(const VkpPicture *picture) {
    uint32_t all = UINT32_MAX;
    for (size_t i = 0; i < vkp_pixel_count(picture->extent); i++) {
        uint32_t pixel;
        memcpy(&pixel, picture->rgba + 4 * i, 4);
        all &= pixel;
    }
    return all >> 24 == 255;
}

typedef struct {
    float light[256];
    VkpCurveTable srgb;
} Tables;

static void premultiply(const Tables *tables, const uint8_t *from, size_t bytes, uint8_t *to) {
    for (size_t at = 0; at < bytes; at += 4) {
        uint8_t pixel[4];
        memcpy(pixel, from + at, 4);
        for (int i = 0; i < 3 && pixel[3] < 255; i++)
            pixel[i] = vkp_to_byte(
                vkp_curve_look_up(&tables->srgb, tables->light[pixel[i]] * (float)pixel[3] / 255));
        memcpy(to + at, pixel, 4);
    }
}

void vkp_pixels_flip(const VkpPicture *picture, uint8_t *plain, uint8_t *premultiplied) {
    static const VkpCurve SRGB = VKP_SRGB_CURVE;
    Tables tables;
    if (premultiplied) {
        for (int level = 0; level < 256; level++) tables.light[level] = vkp_srgb_to_light((float)level / 255);
        vkp_curve_table_fill(&tables.srgb, vkp_curve_encode, &SRGB);
    }
    size_t row_bytes = (size_t)picture->extent.width * 4;
    for (size_t y = 0; y < picture->extent.height; y++) {
        const uint8_t *row = picture->rgba + (picture->extent.height - 1 - y) * row_bytes;
        memcpy(plain + y * row_bytes, row, row_bytes);
        if (premultiplied) premultiply(&tables, row, row_bytes, premultiplied + y * row_bytes);
    }
}
