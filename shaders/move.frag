#version 300 es
// One shear by whole pixels: `nearest`. With a factor of 0 it is the copy that makes a quarter turn.
precision highp float;
precision highp int;

#include "line-shift.glsl"

uniform highp sampler2D u_input;
uniform mat3 u_toTexel;    // From a fragment to the input texel that it takes when its line is not shifted.
uniform vec3 u_toLine;     // From a fragment to its line.
uniform vec2 u_along;      // One pixel along a line, in texels.
uniform vec4 u_picture;    // The first and the last texel centre that are picture. Past them is background.
uniform vec4 u_readable;   // The first and the last texel centre that may be read.
uniform vec4 u_background; // With the input's kind of alpha.
uniform int u_premultiply; // 1 to premultiply, −1 to undo that, 0 to leave the values alone.

out vec4 color;

void main() {
  vec3 fragment = vec3(gl_FragCoord.xy, 1.0);
  int shift = roundShift(lineShift(int(dot(u_toLine, fragment))));
  vec2 texel = (u_toTexel * fragment).xy - float(shift) * u_along;

  color = texelFetch(u_input, ivec2(clamp(texel, u_readable.xy, u_readable.zw)), 0);
  if (texel != clamp(texel, u_picture.xy, u_picture.zw)) color = u_background;

  if (u_premultiply > 0) color.rgb *= color.a;
  if (u_premultiply < 0 && color.a > 0.0) color.rgb /= color.a;
}
