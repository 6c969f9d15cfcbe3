#include "encoding.h"

VkpEncoding vkp_encoding_of(uint32_t format, uint32_t color_space, bool raw, bool premultiplied) {
    return (VkpEncoding){
        .packing = vkp_pixel_format_of(format),
        .color_space = color_space,
        .conversion = vkp_conversion_to(raw ? VK_COLOR_SPACE_SRGB_NONLINEAR_KHR : color_space),
        .raw = raw,
        .premultiplied = premultiplied && !raw,
    };
}

VkpColor vkp_color_encode(const VkpEncoding *encoding, VkpColor color) {
    const VkpConversion *conversion = &encoding->conversion;
    if (encoding->raw) return color;
    float top = conversion->brightest;
    for (int i = 0; i < 3; i++) color.rgba[i] = vkp_saturate(color.rgba[i] / top) * top;
    color.rgba[3] = vkp_saturate(color.rgba[3]);
    if (!conversion->is_srgb) {
        for (int i = 0; i < 3; i++) color.rgba[i] = vkp_srgb_to_light(color.rgba[i]);
        vkp_light_to_stored(conversion, color.rgba);
    }
    for (int i = 0; i < 3 && encoding->premultiplied; i++) color.rgba[i] *= color.rgba[3];
    return color;
}

VkpColor vkp_color_decode(const VkpEncoding *encoding, VkpColor stored) {
    for (int i = 0; i < 3 && encoding->premultiplied && stored.rgba[3] > 0; i++)
        stored.rgba[i] /= stored.rgba[3];
    if (encoding->conversion.is_srgb) return stored;
    vkp_stored_to_light(&encoding->conversion, stored.rgba);
    for (int i = 0; i < 3; i++) stored.rgba[i] = vkp_light_to_srgb(stored.rgba[i]);
    return stored;
}

VkClearColorValue vkp_clear_value(const VkpEncoding *encoding, VkpColor color) {
    VkpColor stored = vkp_color_encode(encoding, color);
    bool undo_curve = encoding->packing.number == VKP_SRGB && !encoding->raw;
    VkClearColorValue value = {.float32[3] = stored.rgba[3]};
    for (int i = 0; i < 3; i++)
        value.float32[i] = undo_curve ? vkp_srgb_to_light(stored.rgba[i]) : stored.rgba[i];
    return value;
}

VkpColor vkp_blend_value(const VkpEncoding *encoding, VkpColor color) {
    float alpha = vkp_saturate(color.rgba[3]);
    color.rgba[3] = 1;
    VkClearColorValue opaque = vkp_clear_value(encoding, color);
    for (int i = 0; i < 4; i++) {
        /* The GPU would clamp a bright colour only after its alpha has dimmed it. */
        bool is_bounded = encoding->packing.number == VKP_UNORM || encoding->packing.number == VKP_SRGB;
        color.rgba[i] = (is_bounded ? vkp_saturate(opaque.float32[i]) : opaque.float32[i]) * alpha;
    }
    return color;
}
