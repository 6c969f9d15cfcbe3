// A pixel gets the share of its area that the glyph's dots cover, which is sharp at whole multiples of their size.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "quad.glsl"

void main() {
    vec2 span = source_span();
    vec2 low = max(source_position() - span / 2, 0), high = min(source_position() + span / 2, vec2(8, 16));
    float covered = 0;
    for (int y = int(low.y); y < high.y; y++) {
        uint row = (y < 4 ? dots.x : y < 8 ? dots.y : y < 12 ? dots.z : dots.w) >> (y & 3) * 8;
        float height = min(high.y, y + 1) - max(low.y, y);
        for (int x = int(low.x); x < high.x; x++)
            covered += float(row >> x & 1) * height * (min(high.x, x + 1) - max(low.x, x));
    }
    result = color * min(covered / (span.x * span.y), 1);
}
