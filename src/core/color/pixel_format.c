#include "pixel_format.h"

#include "core/base/names.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads "a2r10g10b10", giving each channel its distance from the first. Returns the bits in all, or 0. */
static uint32_t read_channels(const char *name, VkpLayout *layout) {
    static const char CHANNELS[] = "rgba";
    uint32_t total = 0;
    while (*name != '_') {
        const char *letter = *name ? strchr(CHANNELS, *name) : NULL;
        char *end = NULL;
        uint32_t bits = letter ? (uint32_t)strtoul(name + 1, &end, 10) : 0;
        if (bits == 0 || layout->bits[letter - CHANNELS] > 0) return 0;
        layout->bits[letter - CHANNELS] = (uint8_t)bits;
        layout->shift[letter - CHANNELS] = (uint8_t)total;
        total += bits;
        name = end;
    }
    return total;
}

static VkpNumber read_number(const char *suffix, uint32_t bits) {
    if (strncmp(suffix, "_unorm", strlen("_unorm")) == 0) return VKP_UNORM;
    if (strncmp(suffix, "_srgb", strlen("_srgb")) == 0) return VKP_SRGB;
    return strcmp(suffix, "_sfloat") == 0 && bits == 16 ? VKP_HALF : VKP_UNUSUAL;
}

VkpLayout vkp_layout_of(uint32_t format) {
    const char *name = vkp_name_of(VKP_FORMATS, format, NULL);
    VkpLayout layout = {.is_integer = name && strstr(name, "int")};
    uint32_t total = name ? read_channels(name, &layout) : 0;
    if (total == 0 || total > 64 || !layout.bits[0] || !layout.bits[1] || !layout.bits[2]) return layout;
    /* A packed format is named from its highest bits down, and any other from its first byte on. */
    for (int i = 0; i < 4 && strstr(name, "_pack"); i++)
        layout.shift[i] = layout.bits[i] ? (uint8_t)(total - layout.shift[i] - layout.bits[i]) : 0;
    layout.bytes = (uint8_t)(total / 8);
    layout.number = read_number(strchr(name, '_'), layout.bits[0]);
    return layout;
}

static uint32_t to_half(float value) {
    float size = fminf(fabsf(value), 65504);
    int exponent = size < 0x1p-14F ? -14 : ilogbf(size);
    /* The significand's leading 1, and any carry from rounding, add themselves to the exponent. */
    uint32_t bits = (uint32_t)((exponent + 14) << 10) + (uint32_t)lrintf(ldexpf(size, 10 - exponent));
    return value < 0 ? bits | 0x8000 : bits;
}

static float from_half(uint32_t bits) {
    int exponent = (int)(bits >> 10 & 0x1F);
    uint32_t significand = exponent ? (bits & 0x3FF) | 0x400 : bits & 0x3FF;
    float size = ldexpf((float)significand, (exponent ? exponent : 1) - 25);
    return bits & 0x8000 ? -size : size;
}

uint64_t vkp_pack_channel(const VkpLayout *layout, int channel, float value) {
    uint32_t top = (1U << layout->bits[channel]) - 1;
    uint32_t bits =
        layout->number == VKP_HALF ? to_half(value) : (uint32_t)lrintf(vkp_saturate(value) * (float)top);
    return (uint64_t)(bits & top) << layout->shift[channel];
}

float vkp_unpack_channel(const VkpLayout *layout, int channel, uint64_t pixel) {
    uint32_t top = (1U << layout->bits[channel]) - 1,
             bits = (uint32_t)(pixel >> layout->shift[channel]) & top;
    if (top == 0) return 1; /* no alpha channel */
    return layout->number == VKP_HALF ? from_half(bits) : (float)bits / (float)top;
}
