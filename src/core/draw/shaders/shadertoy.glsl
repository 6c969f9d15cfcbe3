// Shadertoy's conventions. A script's source follows encode.glsl and this. Its macros are expanded
// before that, so they cannot reach us.

layout(push_constant) uniform VkpShaderInputs {
    vec2 size; float seconds; int frame; vec4 mouse; vec4 date; vec2 texture_size; float time_step;
} vkp_inputs;
layout(set = 0, binding = 1) uniform sampler2D iChannel0;
layout(location = 0) out vec4 vkp_result;

// Validation warns of a vertex shader's output that nothing takes.
layout(location = 0) flat in vec2 vkp_corner;
layout(location = 1) flat in vec4 vkp_mapping;
layout(location = 2) flat in vec4 vkp_color;
layout(location = 3) flat in uvec4 vkp_dots;

vec3 iResolution = vec3(vkp_inputs.size, 1);
float iTime = vkp_inputs.seconds;
int iFrame = vkp_inputs.frame;
vec4 iMouse = vkp_inputs.mouse;
vec4 iDate = vkp_inputs.date;
float iTimeDelta = vkp_inputs.time_step;
float iFrameRate = 1 / vkp_inputs.time_step;
vec3 iChannelResolution[4] = { vec3(vkp_inputs.texture_size, 1), vec3(0), vec3(0), vec3(0) };
float iChannelTime[4];
const float iSampleRate = 44100;
const int HW_PERFORMANCE = 0; // as #if takes it

// There, y runs upward.
vec4 vkp_position = vec4(gl_FragCoord.x, iResolution.y - gl_FragCoord.y, gl_FragCoord.zw);
#define gl_FragCoord vkp_position
#define dFdy(value) (-dFdy(value))

// For webgl.h: mainImage's arguments, the function that calls it, and the mark of an `out` parameter.
vec4 vkp_shade;
vec2 vkp_pixel = vkp_position.xy;
void vkp_main();
bool vkp_unset;

// For spirv_loops.h. No frame is negative, but a driver cannot know that.
float vkp_nothing;
void vkp_separate_loops() {
    for (int i = vkp_inputs.frame; i < 0; i++)
        for (int j = i; j < 0; j++) vkp_nothing += 1;
}

void main() {
    if (vkp_nothing > 0) vkp_separate_loops(); // or the compiler would leave it out
    vkp_main();
    vec4 color = vkp_shade;
    vec3 shown = mix(vec3(0), min(color.rgb, vkp_brightest), greaterThan(color.rgb, vec3(0))); // NaN is black
    vkp_result = vec4(vkp_is_raw ? color.rgb : vkp_encode(vkp_srgb_to_light(shown)), 1 + vkp_nothing);
}
