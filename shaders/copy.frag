#version 300 es
// The one pass of a multiple of 90°. It is drawn only where the source lands, so every read is in range.
precision highp float;
precision highp int;

#include "alpha.glsl"

uniform highp sampler2D u_source;
uniform mat3 u_toTexels; // From a fragment.

out vec4 color;

void main() {
  color = convertAlpha(texelFetch(u_source, ivec2(u_toTexels * vec3(gl_FragCoord.xy, 1.0)), 0));
}
