// One instance is a VkpQuad, drawn as a strip of two triangles.
#version 450

layout(constant_id = 0) const float viewport_side = 4096;

layout(location = 0) in vec4 edges;
layout(location = 1) in vec4 mapping;
layout(location = 2) in vec4 color;
layout(location = 3) in uvec4 dots;

// Nothing is interpolated, so no result depends on the rasterizer's precision.
layout(location = 0) flat out vec2 out_corner;
layout(location = 1) flat out vec4 out_mapping;
layout(location = 2) flat out vec4 out_color;
layout(location = 3) flat out uvec4 out_dots;

out gl_PerVertex { vec4 gl_Position; };

void main() {
    vec2 pixel = mix(edges.xy, edges.zw, bvec2(gl_VertexIndex & 1, gl_VertexIndex & 2));
    gl_Position = vec4(pixel / viewport_side * 2 - 1, 0, 1);
    out_corner = edges.xy;
    out_mapping = mapping;
    out_color = color;
    out_dots = dots;
}
