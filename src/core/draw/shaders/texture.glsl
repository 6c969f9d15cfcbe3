// A texture's texels are sampled as linear light, premultiplied, so that filtering neither darkens nor fringes.
#include "encode.glsl"
#include "quad.glsl"

layout(set = 0, binding = 0) uniform sampler2D picture;

vec4 encode_texel(vec4 texel) {
    return vec4(vkp_encode(min(texel.rgb / max(texel.a, 1e-6), 1.0)) * texel.a, texel.a);
}
