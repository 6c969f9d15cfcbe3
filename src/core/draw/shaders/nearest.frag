#version 450
#extension GL_GOOGLE_include_directive : require
#include "texture.glsl"

void main() {
    ivec2 at = clamp(ivec2(source_position()), ivec2(0), textureSize(picture, 0) - 1);
    result = encode_texel(texelFetch(picture, at, 0));
}
