#include "pixel_format.h"

#include "core/base/names.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads "a2r10g10b10", giving each channel its distance from the first. Returns the bits in all, or 0. */
static uint32_t read_channels(const char *name, VkpPixelFormat *packing) {
    static const char CHANNELS[] = "rgba";
    uint32_t total = 0;
    while (*name != '_') {
        const char *letter = *name ? strchr(CHANNELS, *name) : NULL;
        char *end = NULL;
        uint32_t bits = letter ? (uint32_t)strtoul(name + 1, &end, 10) : 0;
        if (bits == 0 || packing->bits[letter - CHANNELS] > 0) return 0;
        packing->bits[letter - CHANNELS] = (uint8_t)bits;
        packing->shift[letter - CHANNELS] = (uint8_t)total;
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

VkpPixelFormat vkp_pixel_format_of(uint32_t format) {
    const char *name = vkp_name_of(VKP_FORMATS, format, NULL);
    VkpPixelFormat packing = {.is_integer = name && strstr(name, "int")};
    uint32_t total = name ? read_channels(name, &packing) : 0;
    if (total == 0 || total > 64 || !packing.bits[0] || !packing.bits[1] || !packing.bits[2]) return packing;
    /* A packed format is named from its highest bits down, and any other from its first byte on. */
    for (int i = 0; i < 4 && strstr(name, "_pack"); i++)
        packing.shift[i] = packing.bits[i] ? (uint8_t)(total - packing.shift[i] - packing.bits[i]) : 0;
    packing.bytes = (uint8_t)(total / 8);
    packing.number = read_number(strchr(name, '_'), packing.bits[0]);
    return packing;
}

static float from_half(uint32_t bits) {
    int exponent = (int)(bits >> 10 & 0x1F);
    uint32_t significand = exponent ? (bits & 0x3FF) | 0x400 : bits & 0x3FF;
    float size = ldexpf((float)significand, (exponent ? exponent : 1) - 25);
    return bits & 0x8000 ? -size : size;
}

uint64_t vkp_pack_channel(const VkpPixelFormat *packing, int channel, float value) {
    uint64_t word = 0;
    vkp_pack_plane(packing, channel, &value, 1, &word);
    return word;
}

float vkp_unpack_channel(const VkpPixelFormat *packing, int channel, uint64_t pixel) {
    uint32_t top = (1U << packing->bits[channel]) - 1,
             bits = (uint32_t)(pixel >> packing->shift[channel]) & top;
    if (top == 0) return 1; /* no alpha channel */
    return packing->number == VKP_HALF ? from_half(bits) : (float)bits / (float)top;
}
