#include "core/color/color_space.h"
#include "core/color/curve_table.h"
#include "installed.h"

struct Converter {
    VkpPixelFormat from, to;
    VkpConversion conversion;
    VkpCurveTable srgb;
    float decoded[3][1 << 16]; /* for each channel's bits */
};

Converter *converter_create(VkSurfaceFormatKHR from, VkFormat to) {
    static const VkpCurve SRGB = VKP_SRGB_CURVE;
    VkpPixelFormat packing = vkp_pixel_format_of(from.format);
    if (packing.number == VKP_UNUSUAL) return NULL;
    Converter *self = allocate(1, sizeof *self);
    self->from = packing;
    self->to = vkp_pixel_format_of(to);
    self->conversion = vkp_conversion_to(from.colorSpace);
    vkp_curve_table_fill(&self->srgb, vkp_curve_encode, &SRGB);
    for (int i = 0; i < 3; i++)
        for (uint64_t bits = 0; bits < 1U << packing.bits[i] && bits < COUNT(self->decoded[i]); bits++)
            self->decoded[i][bits] = vkp_curve_decode(
                &self->conversion.curve, vkp_unpack_channel(&packing, i, bits << packing.shift[i]));
    return self;
}

/* What is brighter or more colourful than sRGB allows is clipped. */
static uint32_t convert_pixel(const Converter *self, uint64_t pixel) {
    float light[3];
    for (int i = 0; i < 3; i++)
        light[i] =
            self->decoded[i][(uint16_t)(pixel >> self->from.shift[i] & ((1U << self->from.bits[i]) - 1))];
    vkp_decoded_to_light(&self->conversion, light);
    uint32_t word = 0xFFU << self->to.shift[3];
    for (int i = 0; i < 3; i++)
        word |= (uint32_t)vkp_to_byte(vkp_curve_look_up(&self->srgb, light[i])) << self->to.shift[i];
    return word;
}

/* Where a column or a row of the window lies along one side of the image, in bytes. */
static size_t *list_offsets(uint32_t count, uint32_t side, bool is_reversed, size_t step) {
    size_t *offsets = allocate(count, sizeof *offsets);
    for (uint32_t i = 0; i < count; i++) {
        size_t at = (size_t)((2 * (uint64_t)i + 1) * side / (2 * (uint64_t)count));
        offsets[i] = (is_reversed ? side - 1 - at : at) * step;
    }
    return offsets;
}

/* The transforms' bits are in order: none to three quarter turns clockwise, then the same after a mirroring.
 */
void convert(const Converter *converter, VkSurfaceTransformFlagBitsKHR transform, const uint8_t *from,
             VkExtent2D from_size, uint8_t *to, VkExtent2D to_size) {
    uint32_t bit = 0;
    while (bit < 8 && !(transform >> bit & 1)) bit++;
    uint32_t turns = bit % 4;
    bool is_sideways = turns % 2, is_mirrored = bit / 4 == 1;
    size_t bytes = converter->from.bytes, row_bytes = bytes * from_size.width;
    size_t *columns = list_offsets(to_size.width, is_sideways ? from_size.height : from_size.width,
                                   (turns >= 2) != is_mirrored, is_sideways ? row_bytes : bytes);
    size_t *rows = list_offsets(to_size.height, is_sideways ? from_size.width : from_size.height,
                                turns == 1 || turns == 2, is_sideways ? bytes : row_bytes);
    uint64_t previous = 0;
    uint32_t word = convert_pixel(converter, previous);
    for (uint32_t y = 0; y < to_size.height; y++) {
        for (uint32_t x = 0; x < to_size.width; x++, to += sizeof word) {
            uint64_t pixel = 0;
            const uint8_t *source = from + rows[y] + columns[x];
            if (bytes == 4)
                memcpy(&pixel, source, 4); /* a constant size needs no call */
            else
                memcpy(&pixel, source, bytes);
            if (pixel != previous) word = convert_pixel(converter, pixel);
            previous = pixel;
            memcpy(to, &word, sizeof word);
        }
    }
    free(columns);
    free(rows);
}
