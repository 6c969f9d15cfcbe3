#include "color_space.h"

#include <math.h>

/* Nits: of white in HDR (ITU-R BT.2408), of 1.0 in scRGB, and of 1.0 in PQ. */
static const float WHITE_NITS = 203, SCRGB_NITS = 80, PQ_NITS = 10000;

/* No display is this bright, and it keeps the arithmetic finite. */
static const float BRIGHTEST = 64;

/* The constants of SMPTE ST 2084. */
static const float PQ_M1 = 2610.F / 16384, PQ_M2 = 2523.F / 32;
static const float PQ_C1 = 3424.F / 4096, PQ_C2 = 2413.F / 128, PQ_C3 = 2392.F / 128;

/* Between linear sRGB and other primaries, all with a D65 white. */
typedef struct {
    float from_srgb[3][3], to_srgb[3][3];
} Gamut;

static const Gamut P3 = {
    {{0.8224620F, 0.1775380F, 0}, {0.0331942F, 0.9668058F, 0}, {0.0170826F, 0.0723974F, 0.9105199F}},
    {{1.2249402F, -0.2249402F, 0}, {-0.0420570F, 1.0420570F, 0}, {-0.0196376F, -0.0786360F, 1.0982736F}},
};

static const Gamut BT2020 = {
    {{0.6274039F, 0.3292830F, 0.0433131F},
     {0.0690973F, 0.9195404F, 0.0113623F},
     {0.0163914F, 0.0880133F, 0.8955953F}},
    {{1.6604910F, -0.5876411F, -0.0728499F},
     {-0.1245505F, 1.1328999F, -0.0083494F},
     {-0.0181508F, -0.1005789F, 1.1187297F}},
};

static float srgb_to_light(float value) {
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static float light_to_srgb(float light) {
    return light <= 0.0031308F ? light * 12.92F : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
}

static float light_to_scrgb(float light) {
    return light * WHITE_NITS / SCRGB_NITS;
}

static float scrgb_to_light(float value) {
    return value * SCRGB_NITS / WHITE_NITS;
}

static float light_to_pq(float light) {
    float power = powf(vkp_saturate(light * WHITE_NITS / PQ_NITS), PQ_M1);
    return powf((PQ_C1 + PQ_C2 * power) / (1 + PQ_C3 * power), PQ_M2);
}

static float pq_to_light(float value) {
    float root = powf(vkp_saturate(value), 1 / PQ_M2);
    return powf(fmaxf(root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1) * PQ_NITS / WHITE_NITS;
}

/* A colour space other than sRGB's own. In "light", 1 is white. */
typedef struct {
    uint32_t id;
    const Gamut *gamut; /* NULL for sRGB's */
    float (*from_light)(float), (*to_light)(float);
} Space;

static const Space SPACES[] = {
    {VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT, NULL, light_to_scrgb, scrgb_to_light},
    {VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT, &P3, light_to_srgb, srgb_to_light},
    {VK_COLOR_SPACE_HDR10_ST2084_EXT, &BT2020, light_to_pq, pq_to_light},
};

static const Space *find_space(uint32_t id) {
    if (id == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) return NULL;
    for (uint32_t i = 0; i < VKP_COUNT(SPACES); i++)
        if (SPACES[i].id == id) return &SPACES[i];
    return NULL;
}

bool vkp_can_convert_to(uint32_t color_space) {
    return color_space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR || find_space(color_space);
}

bool vkp_is_hdr(uint32_t color_space) {
    return color_space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_HDR10_ST2084_EXT ||
           color_space == VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT ||
           color_space == VK_COLOR_SPACE_HDR10_HLG_EXT || color_space == VK_COLOR_SPACE_BT2020_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_DOLBYVISION_EXT || color_space == VK_COLOR_SPACE_DISPLAY_NATIVE_AMD;
}

bool vkp_is_linear(uint32_t color_space) {
    return color_space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_BT709_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_BT2020_LINEAR_EXT ||
           color_space == VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT;
}

static VkpColor mix(const float matrix[3][3], VkpColor color) {
    VkpColor mixed = color;
    for (int i = 0; i < 3; i++)
        mixed.rgba[i] =
            matrix[i][0] * color.rgba[0] + matrix[i][1] * color.rgba[1] + matrix[i][2] * color.rgba[2];
    return mixed;
}

static VkpColor into_space(const Space *space, VkpColor color) {
    float top = vkp_is_hdr(space->id) ? BRIGHTEST : 1;
    for (int i = 0; i < 3; i++) color.rgba[i] = srgb_to_light(vkp_saturate(color.rgba[i] / top) * top);
    if (space->gamut) color = mix(space->gamut->from_srgb, color);
    for (int i = 0; i < 3; i++) color.rgba[i] = space->from_light(color.rgba[i]);
    return color;
}

static VkpColor out_of_space(const Space *space, VkpColor color) {
    for (int i = 0; i < 3; i++) color.rgba[i] = space->to_light(color.rgba[i]);
    if (space->gamut) color = mix(space->gamut->to_srgb, color);
    for (int i = 0; i < 3; i++) color.rgba[i] = light_to_srgb(color.rgba[i]);
    return color;
}

VkpColor vkp_color_encode(const VkpEncoding *encoding, VkpColor color) {
    if (encoding->raw) return color;
    const Space *space = find_space(encoding->color_space);
    if (space) color = into_space(space, color);
    for (int i = space ? 3 : 0; i < 4; i++) color.rgba[i] = vkp_saturate(color.rgba[i]);
    for (int i = 0; i < 3 && encoding->premultiplied; i++) color.rgba[i] *= color.rgba[3];
    return color;
}

VkpColor vkp_color_decode(const VkpEncoding *encoding, VkpColor stored) {
    if (encoding->raw) return stored;
    for (int i = 0; i < 3 && encoding->premultiplied && stored.rgba[3] > 0; i++)
        stored.rgba[i] /= stored.rgba[3];
    const Space *space = find_space(encoding->color_space);
    return space ? out_of_space(space, stored) : stored;
}

VkClearColorValue vkp_clear_value(const VkpEncoding *encoding, VkpColor color) {
    VkpColor stored = vkp_color_encode(encoding, color);
    bool undo_curve = encoding->packing.number == VKP_SRGB && !encoding->raw;
    VkClearColorValue value = {.float32[3] = stored.rgba[3]};
    for (int i = 0; i < 3; i++)
        value.float32[i] = undo_curve ? srgb_to_light(stored.rgba[i]) : stored.rgba[i];
    return value;
}

bool vkp_keeps_channels_apart(const VkpEncoding *encoding) {
    const Space *space = find_space(encoding->color_space);
    return encoding->raw || !space || !space->gamut;
}
