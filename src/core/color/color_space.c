#include "color_space.h"

/* No display is this bright, and it keeps the arithmetic finite. */
static const float BRIGHTEST = 64;

typedef enum { BT709, P3, BT2020, ADOBE, XYZ, DCI, BT601_625, BT601_525, GAMUTS } Gamut;

static const struct {
    uint8_t cicp; /* 0: it has no code point */
    VkpPrimaries primaries;
} PRIMARIES[GAMUTS] = {
    [BT709] = {1, VKP_BT709_PRIMARIES},
    [P3] = {12, {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, VKP_D65}},
    [BT2020] = {9, {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, VKP_D65}},
    [ADOBE] = {0, {{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}, VKP_D65}},
    [XYZ] = {10, {{1, 0}, {0, 1}, {0, 0}, {1. / 3, 1. / 3}}},
    [DCI] = {11, {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {0.314, 0.351}}},
    [BT601_625] = {5, {{0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}, VKP_D65}},
    [BT601_525] = {6, {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, VKP_D65}},
};

typedef enum { SRGB, LINEAR, SCRGB, ITU, GAMMA_22, GAMMA_26, GAMMA_28, ST428, PQ, HLG, TRANSFERS } Transfer;

/* White in HDR is 203 nits (ITU-R BT.2408). scRGB's 1.0 is 80 nits, but on Apple's systems it is SDR white.
 */
#define WHITE_NITS 203.
#ifdef __APPLE__
#define SCRGB_WHITE 1
#define CINEMA DCI, GAMMA_26 /* MoltenVK takes it as RGB */
#else
#define SCRGB_WHITE (WHITE_NITS / 80)
#define CINEMA XYZ, ST428
#endif

static const struct {
    uint8_t cicp[4];
    VkpCurve curve;
    double white; /* its light, where the stored 1.0 has 1 */
} CURVES[TRANSFERS] = {
    [SRGB] = {{13}, VKP_SRGB_CURVE, 1},
    [LINEAR] = {{8}, {.kind = VKP_LINEAR}, 1},
    [SCRGB] = {{0}, {.kind = VKP_LINEAR}, SCRGB_WHITE},
    [ITU] = {{1, 6, 14, 15}, {VKP_POWER, 1 / 0.45F, 0.099F, 0.018F, 4.5F}, 1},
    [GAMMA_22] = {{4}, {.kind = VKP_POWER, .gamma = 563.F / 256}, 1},
    [GAMMA_26] = {{0}, {.kind = VKP_POWER, .gamma = 2.6F}, 1},
    [GAMMA_28] = {{5}, {.kind = VKP_POWER, .gamma = 2.8F}, 1},
    [ST428] = {{17}, {.kind = VKP_POWER, .gamma = 2.6F}, 48 / 52.37},
    [PQ] = {{16}, {.kind = VKP_PQ}, WHITE_NITS / 10000},
    [HLG] = {{18}, {.kind = VKP_HLG, .gamma = 1.2F}, WHITE_NITS / 1000},
};

typedef struct {
    uint32_t id;
    Gamut gamut;
    Transfer transfer;
    enum { SDR, HDR } range;
} Space;

static const Space SPACES[] = {
    {VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, BT709, SRGB, SDR},
    {VK_COLOR_SPACE_PASS_THROUGH_EXT, BT709, SRGB, SDR},
    {VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT, BT709, SRGB, HDR},
    {VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT, BT709, SCRGB, HDR},
    {VKP_SCRGB_WITH_WHITE_AT_1, BT709, LINEAR, HDR},
    {VK_COLOR_SPACE_BT709_LINEAR_EXT, BT709, LINEAR, SDR},
    {VK_COLOR_SPACE_BT709_NONLINEAR_EXT, BT709, ITU, SDR},
    {VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT, P3, SRGB, SDR},
    {VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT, P3, LINEAR, SDR},
    {VK_COLOR_SPACE_DCI_P3_NONLINEAR_EXT, CINEMA, SDR},
    {VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT, ADOBE, LINEAR, SDR},
    {VK_COLOR_SPACE_ADOBERGB_NONLINEAR_EXT, ADOBE, GAMMA_22, SDR},
    {VK_COLOR_SPACE_BT2020_LINEAR_EXT, BT2020, LINEAR, HDR},
    {VK_COLOR_SPACE_HDR10_ST2084_EXT, BT2020, PQ, HDR},
    {VK_COLOR_SPACE_HDR10_HLG_EXT, BT2020, HLG, HDR},
};

static const Space *find_space(uint32_t id) {
    for (uint32_t i = 0; i < VKP_COUNT(SPACES); i++)
        if (SPACES[i].id == id) return &SPACES[i];
    return NULL;
}

bool vkp_can_convert_to(uint32_t color_space) {
    return find_space(color_space) != NULL;
}

bool vkp_is_hdr(uint32_t color_space) {
    const Space *space = find_space(color_space);
    if (space) return space->range == HDR;
    return color_space == VK_COLOR_SPACE_DOLBYVISION_EXT || color_space == VK_COLOR_SPACE_DISPLAY_NATIVE_AMD;
}

bool vkp_is_linear(uint32_t color_space) {
    const Space *space = find_space(color_space);
    return space && CURVES[space->transfer].curve.kind == VKP_LINEAR;
}

VkpConversion vkp_conversion_of(const VkpPrimaries *primaries, VkpCurve curve, double white) {
    VkpConversion conversion = {.curve = curve, .brightest = 1, .mixes_channels = true};
    vkp_primaries_matrices(primaries, white, &conversion.from_light, &conversion.to_light);
    return conversion;
}

static VkpConversion work_out(Gamut gamut, Transfer transfer) {
    VkpConversion conversion =
        vkp_conversion_of(&PRIMARIES[gamut].primaries, CURVES[transfer].curve, CURVES[transfer].white);
    conversion.mixes_channels = gamut != BT709 || transfer == HLG;
    conversion.is_srgb = gamut == BT709 && transfer == SRGB;
    return conversion;
}

VkpConversion vkp_conversion_to(uint32_t color_space) {
    const Space *space = find_space(color_space);
    if (!space) return work_out(BT709, SRGB);
    VkpConversion conversion = work_out(space->gamut, space->transfer);
    if (space->range == HDR) conversion.brightest = BRIGHTEST;
    return conversion;
}

bool vkp_conversion_of_cicp(uint8_t primaries, uint8_t transfer, VkpConversion *conversion) {
    for (Gamut gamut = BT709; gamut < GAMUTS && primaries && transfer; gamut++)
        for (Transfer curve = SRGB; curve < TRANSFERS; curve++)
            for (uint32_t i = 0; i < VKP_COUNT(CURVES[curve].cicp); i++) {
                if (PRIMARIES[gamut].cicp != primaries || CURVES[curve].cicp[i] != transfer) continue;
                *conversion = work_out(gamut, curve);
                return true;
            }
    return false;
}

void vkp_light_to_stored(const VkpConversion *conversion, float rgb[3]) {
    const VkpCurve *curve = &conversion->curve;
    vkp_matrix_apply(&conversion->from_light, rgb);
    if (curve->kind == VKP_HLG) {
        for (int i = 0; i < 3; i++) rgb[i] = vkp_saturate(rgb[i]);
        float gain = vkp_hlg_gain_to_scene(curve, vkp_hlg_luminance(rgb));
        for (int i = 0; i < 3; i++) rgb[i] *= gain;
    }
    for (int i = 0; i < 3; i++) rgb[i] = vkp_curve_encode(curve, rgb[i]);
}

void vkp_decoded_to_light(const VkpConversion *conversion, float rgb[3]) {
    if (conversion->curve.kind == VKP_HLG) {
        float gain = vkp_hlg_gain_to_display(&conversion->curve, vkp_hlg_luminance(rgb));
        for (int i = 0; i < 3; i++) rgb[i] *= gain;
    }
    vkp_matrix_apply(&conversion->to_light, rgb);
}

void vkp_stored_to_light(const VkpConversion *conversion, float rgb[3]) {
    for (int i = 0; i < 3; i++) rgb[i] = vkp_curve_decode(&conversion->curve, rgb[i]);
    vkp_decoded_to_light(conversion, rgb);
}
