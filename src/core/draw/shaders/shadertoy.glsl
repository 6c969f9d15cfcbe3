// Shadertoy's conventions. A script's source follows encode.glsl and this. Nothing of ours comes after it, so its
// macros cannot reach us, and every mistake has a line of its own.

layout(push_constant) uniform VkpShaderInputs { vec2 size; float seconds; int frame; vec4 mouse; } vkp_inputs;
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

// There, y runs upward.
vec4 vkp_position = vec4(gl_FragCoord.x, iResolution.y - gl_FragCoord.y, gl_FragCoord.zw);
#define gl_FragCoord vkp_position
#define dFdy(value) (-dFdy(value))

void mainImage(out vec4 color, in vec2 position);

void main() {
    vec4 color = vec4(0);
    mainImage(color, vkp_position.xy);
    vec3 shown = mix(vec3(0), min(color.rgb, vkp_brightest), greaterThan(color.rgb, vec3(0))); // NaN is black
    vkp_result = vec4(vkp_is_raw ? color.rgb : vkp_encode(vkp_srgb_to_light(shown)), 1);
}
