// A tent filter that reaches one pixel each way, or one texel if that is more. Each axis has its own reach, so a
// squashed picture stays sharp along the other. The quad's first colour channel names the mip level to read.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "texture.glsl"

// One bilinear sample weighs two neighbouring texels: gives where to take it, and the weight of the two.
vec2 pair(float first, float middle, float reach) {
    vec2 weights = max(1 - abs(vec2(first, first + 1) - middle) / reach, 0.0);
    float both = weights.x + weights.y;
    return vec2(first + weights.y / max(both, 1e-6), both);
}

void main() {
    float level = color.r, shrink = exp2(-level);
    vec2 size = textureSize(picture, int(level));
    vec2 middle = source_position() * shrink, reach = max(source_span() * shrink, 1.0);
    vec2 first = floor(middle - reach + 0.5) + 0.5, end = middle + reach;
    vec4 sum = vec4(0);
    float total = 0;
    for (float y = first.y; y < end.y; y += 2) {
        vec2 row = pair(y, middle.y, reach.y);
        for (float x = first.x; x < end.x; x += 2) {
            vec2 column = pair(x, middle.x, reach.x);
            sum += textureLod(picture, vec2(column.x, row.x) / size, level) * (column.y * row.y);
            total += column.y * row.y;
        }
    }
    result = encode_texel(sum / total);
}
