// vkp_color_encode, for the GPU. The constants are a VkpShaderEncoding, filled from the table of colour spaces.
// A script's shader is compiled after this text, so every name has a prefix.

layout(constant_id = 0) const float vkp_rr = 1;
layout(constant_id = 1) const float vkp_rg = 0;
layout(constant_id = 2) const float vkp_rb = 0;
layout(constant_id = 3) const float vkp_gr = 0;
layout(constant_id = 4) const float vkp_gg = 1;
layout(constant_id = 5) const float vkp_gb = 0;
layout(constant_id = 6) const float vkp_br = 0;
layout(constant_id = 7) const float vkp_bg = 0;
layout(constant_id = 8) const float vkp_bb = 1;
layout(constant_id = 9) const int vkp_curve = 0; // a VkpCurveKind: linear, power, PQ, HLG
layout(constant_id = 10) const float vkp_gamma = 1;
layout(constant_id = 11) const float vkp_offset = 0;
layout(constant_id = 12) const float vkp_knee = 0;
layout(constant_id = 13) const float vkp_slope = 0;
layout(constant_id = 14) const float vkp_brightest = 1;
layout(constant_id = 15) const bool vkp_undoes_srgb = false; // the format will apply that curve
layout(constant_id = 16) const bool vkp_is_raw = false;

vec3 vkp_srgb_to_light(vec3 value) {
    return mix(pow((value + 0.055) / 1.055, vec3(2.4)), value / 12.92, lessThanEqual(value, vec3(0.04045)));
}

vec3 vkp_power(vec3 light) {
    vec3 curved = (1 + vkp_offset) * pow(light, vec3(1 / vkp_gamma)) - vkp_offset;
    return mix(curved, light * vkp_slope, lessThanEqual(light, vec3(vkp_knee)));
}

vec3 vkp_pq(vec3 light) {
    vec3 power = pow(clamp(light, 1e-30, 1.0), vec3(2610.0 / 16384));
    return pow((3424.0 / 4096 + 2413.0 / 128 * power) / (1 + 2392.0 / 128 * power), vec3(2523.0 / 32));
}

vec3 vkp_hlg(vec3 light) {
    light = min(light, 1.0);
    float luminance = max(dot(light, vec3(0.2627, 0.6780, 0.0593)), 1e-30);
    vec3 scene = min(light * pow(luminance, 1 / vkp_gamma - 1), 1.0);
    vec3 upper = 0.17883277 * log(max(12 * scene - 0.28466892, 1e-30)) + 0.55991073;
    return mix(upper, sqrt(3 * scene), lessThanEqual(scene, vec3(1.0 / 12)));
}

// From linear sRGB, in which 1 is white, to what a fragment shader must write.
vec3 vkp_encode(vec3 light) {
    vec3 own = max(light * mat3(vkp_rr, vkp_rg, vkp_rb, vkp_gr, vkp_gg, vkp_gb, vkp_br, vkp_bg, vkp_bb), 0.0);
    if (vkp_curve == 1) own = vkp_power(own);
    if (vkp_curve == 2) own = vkp_pq(own);
    if (vkp_curve == 3) own = vkp_hlg(own);
    return vkp_undoes_srgb ? vkp_srgb_to_light(own) : own;
}
