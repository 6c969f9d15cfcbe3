#include "icc.h"

#include "core/base/system.h"
#include "curve.h"
#include <math.h>
#include <string.h>

/* Recognising sRGB */

enum { SPACE_AT = 16, TAG_COUNT_AT = 128, TAG_BYTES = 12, MOST_TAGS = 100 };

/* Big-endian, and 0 past the end. */
static uint32_t number_at(const VkpProfile *data, size_t at, size_t bytes) {
    uint32_t number = 0;
    for (size_t i = at; at + bytes <= data->size && i < at + bytes; i++)
        number = number << 8 | data->bytes[i];
    return number;
}

static float fixed_at(const VkpProfile *data, size_t at) {
    return (float)(int32_t)number_at(data, at, 4) / 65536;
}

static bool has_word(const VkpProfile *data, size_t at, const char word[4]) {
    return at + 4 <= data->size && memcmp(data->bytes + at, word, 4) == 0;
}

/* Empty if there is none. */
static VkpProfile find_tag(const VkpProfile *profile, const char name[4]) {
    for (size_t i = 0; i < number_at(profile, TAG_COUNT_AT, 4) && i < MOST_TAGS; i++) {
        size_t at = TAG_COUNT_AT + 4 + i * TAG_BYTES;
        size_t start = number_at(profile, at + 4, 4), size = number_at(profile, at + 8, 4);
        if (has_word(profile, at, name) && start <= profile->size && size <= profile->size - start)
            return (VkpProfile){profile->bytes + start, size};
    }
    return (VkpProfile){0};
}

/* The light for a value, by a table or by a parametric curve with a linear part; otherwise -1. */
static float light_by(const VkpProfile *curve, float value) {
    uint32_t entries = number_at(curve, 8, 4), kind = number_at(curve, 8, 2);
    if (has_word(curve, 0, "curv") && entries > 1 && entries <= curve->size) {
        float place = value * (float)(entries - 1), below = floorf(place);
        size_t at = 12 + 2 * (size_t)below;
        float low = (float)number_at(curve, at, 2), high = (float)number_at(curve, at + 2, 2);
        return (low + (high - low) * (place - below)) / 65535;
    }
    if (!has_word(curve, 0, "para") || (kind != 3 && kind != 4)) return -1;
    if (value < fixed_at(curve, 28))
        return fixed_at(curve, 24) * value + (kind == 4 ? fixed_at(curve, 36) : 0);
    return powf(fixed_at(curve, 16) * value + fixed_at(curve, 20), fixed_at(curve, 12)) +
           (kind == 4 ? fixed_at(curve, 32) : 0);
}

static bool has_srgb_curve(const VkpProfile *profile, const char tag[4]) {
    VkpProfile curve = find_tag(profile, tag);
    for (int level = 0; level <= 255; level += 5)
        if (!(fabsf(vkp_light_to_srgb(light_by(&curve, (float)level / 255)) * 255 - (float)level) < 1))
            return false;
    return true;
}

bool vkp_profile_is_srgb(const VkpProfile *profile) {
    /* sRGB's primaries as a profile has them: XYZ, adapted to D50. */
    static const struct {
        const char *primary, *curve;
        float xyz[3];
    } CHANNELS[] = {{"rXYZ", "rTRC", {0.4361F, 0.2225F, 0.0139F}},
                    {"gXYZ", "gTRC", {0.3851F, 0.7169F, 0.0971F}},
                    {"bXYZ", "bTRC", {0.1431F, 0.0606F, 0.7141F}}};
    if (has_word(profile, SPACE_AT, "GRAY")) return has_srgb_curve(profile, "kTRC");
    for (uint32_t channel = 0; channel < VKP_COUNT(CHANNELS); channel++) {
        VkpProfile primary = find_tag(profile, CHANNELS[channel].primary);
        for (size_t i = 0; i < 3; i++)
            if (fabsf(fixed_at(&primary, 8 + 4 * i) - CHANNELS[channel].xyz[i]) > 0.002F) return false;
        if (!has_srgb_curve(profile, CHANNELS[channel].curve)) return false;
    }
    return true;
}

/* Little CMS 2 */

#ifdef _WIN32
#define CMS_CALL __stdcall
static const char *const LIBRARIES[] = {"liblcms2-2.dll", "lcms2-2.dll", "lcms2.dll"};
#elif defined(__APPLE__)
#define CMS_CALL
static const char *const LIBRARIES[] = {"liblcms2.2.dylib", "/opt/homebrew/lib/liblcms2.2.dylib",
                                        "/usr/local/lib/liblcms2.2.dylib", "/opt/local/lib/liblcms2.2.dylib"};
#else
#define CMS_CALL
static const char *const LIBRARIES[] = {"liblcms2.so.2"};
#endif

/* Its descriptions of a pixel, its perceptual intent, and its flag for working without a coarse table. */
enum {
    CMS_RGBA = 4 << 16 | 1 << 7 | 3 << 3,
    CMS_GREY_AND_THREE = 3 << 16 | 3 << 7 | 1 << 3,
    CMS_BIG_ENDIAN = 1 << 11
};
enum { CMS_PERCEPTUAL = 0, CMS_EXACT = 0x100 };

typedef struct {
    void *(CMS_CALL *open_profile)(const void *bytes, uint32_t size);
    void *(CMS_CALL *create_srgb)(void);
    int(CMS_CALL *close_profile)(void *profile);
    void *(CMS_CALL *create_transform)(void *from, uint32_t from_pixel, void *to, uint32_t to_pixel,
                                       uint32_t intent, uint32_t flags);
    void(CMS_CALL *transform)(void *transform, const void *from, void *to, uint32_t count);
    void(CMS_CALL *delete_transform)(void *transform);
} Cms;

static bool load_cms(const char *library, Cms *cms) {
    static const char *const NAMES[] = {"cmsOpenProfileFromMem", "cmsCreate_sRGBProfile",
                                        "cmsCloseProfile",       "cmsCreateTransform",
                                        "cmsDoTransform",        "cmsDeleteTransform"};
    void *functions[VKP_COUNT(NAMES)];
    _Static_assert(sizeof functions == sizeof *cms, "a name for each function");
    for (uint32_t i = 0; i < VKP_COUNT(NAMES); i++) {
        functions[i] = vkp_load_symbol(library, NAMES[i]);
        if (!functions[i]) return false;
    }
    memcpy(cms, functions, sizeof *cms);
    return true;
}

static void transform_samples(const Cms *cms, void *transform, const VkpSamples *samples) {
    enum { SPAN = 1024 };
    for (size_t done = 0; done < samples->count; done += SPAN) {
        uint8_t rgba[SPAN * 4];
        size_t count = samples->count - done < SPAN ? samples->count - done : SPAN;
        cms->transform(transform, samples->bytes + done * 4 * samples->channel_bytes, rgba, (uint32_t)count);
        for (size_t i = 0; i < count; i++) rgba[4 * i + 3] = vkp_sample_byte(samples, 4 * (done + i) + 3);
        memcpy(samples->bytes + done * 4, rgba, count * 4);
    }
}

VkpProfileOutcome vkp_profile_apply(const VkpProfile *profile, const VkpSamples *samples) {
    Cms cms;
    bool is_loaded = false;
    for (uint32_t i = 0; i < VKP_COUNT(LIBRARIES) && !is_loaded; i++)
        is_loaded = load_cms(LIBRARIES[i], &cms);
    if (!is_loaded) return VKP_PROFILE_NEEDS_LIBRARY;
    bool is_grey = has_word(profile, SPACE_AT, "GRAY"), is_deep = samples->channel_bytes == 2;
    uint32_t pixel = (is_grey ? CMS_GREY_AND_THREE : CMS_RGBA) | (is_deep ? CMS_BIG_ENDIAN | 2 : 1);
    void *from = cms.open_profile(profile->bytes, (uint32_t)profile->size), *to = cms.create_srgb();
    void *transform = from && to ? cms.create_transform(from, pixel, to, CMS_RGBA | 1, CMS_PERCEPTUAL,
                                                        is_grey || is_deep ? CMS_EXACT : 0)
                                 : NULL;
    if (from) cms.close_profile(from);
    if (to) cms.close_profile(to);
    if (!transform) return VKP_PROFILE_UNUSABLE;
    transform_samples(&cms, transform, samples);
    cms.delete_transform(transform);
    return VKP_PROFILE_APPLIED;
}
