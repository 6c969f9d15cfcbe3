/* ICC profiles, through Little CMS, which is loaded when a picture first needs it. */
#ifndef VKP_ICC_H
#define VKP_ICC_H

#include "core/base/base.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} VkpProfile;

/* RGBA, with 1 or 2 bytes to a channel, high byte first. Converting leaves 8-bit sRGB RGBA at its start. */
typedef struct {
    uint8_t *bytes;
    size_t count, channel_bytes;
} VkpSamples;

/* Whether it describes sRGB, or greys on sRGB's curve. This needs no library. */
bool vkp_profile_is_srgb(const VkpProfile *profile);

typedef enum { VKP_PROFILE_APPLIED, VKP_PROFILE_UNUSABLE, VKP_PROFILE_NEEDS_LIBRARY } VkpProfileOutcome;

VkpProfileOutcome vkp_profile_apply(const VkpProfile *profile, const VkpSamples *samples);

/* From 0 to 255 or to 65535. */
static inline uint32_t vkp_sample(const VkpSamples *samples, size_t index) {
    if (samples->channel_bytes == 1) return samples->bytes[index];
    return (uint32_t)samples->bytes[2 * index] << 8 | samples->bytes[2 * index + 1];
}

static inline uint8_t vkp_sample_byte(const VkpSamples *samples, size_t index) {
    return (uint8_t)(samples->channel_bytes == 1 ? samples->bytes[index]
                                                 : (vkp_sample(samples, index) + 128) / 257);
}

#endif
