#version 450
#extension GL_GOOGLE_include_directive : require
#include "quad.glsl"

void main() { result = color; }
