// What quad.vert hands to a fragment.

layout(location = 0) flat in vec2 corner;
layout(location = 1) flat in vec4 mapping;
layout(location = 2) flat in vec4 color;
layout(location = 3) flat in uvec4 dots;

layout(location = 0) out vec4 result; // premultiplied

// Where the middle of this pixel lies in the glyph or the texture, and how much of that a pixel spans.
vec2 source_position() { return mapping.xy + (gl_FragCoord.xy - corner) * mapping.zw; }
vec2 source_span() { return abs(mapping.zw); }
