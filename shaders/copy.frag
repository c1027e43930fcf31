#version 300 es
// The one pass of a multiple of 90°.
precision highp float;
precision highp int;

#include "alpha.glsl"

uniform highp sampler2D u_source;
uniform mat3 u_toTexels;   // From a fragment.
uniform ivec4 u_readable;  // The first and the last texel that may be read.
uniform ivec4 u_picture;   // The first and the last texel that are picture. Past them is background.
uniform vec4 u_background; // With the source's kind of alpha.

out vec4 color;

void main() {
  ivec2 texel = ivec2(floor(u_toTexels * vec3(gl_FragCoord.xy, 1.0)));
  color = texelFetch(u_source, clamp(texel, u_readable.xy, u_readable.zw), 0);
  color = convertAlpha(mix(u_background, color, bvec4(texel == clamp(texel, u_picture.xy, u_picture.zw))));
}
