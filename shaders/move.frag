#version 300 es
// One shear by whole pixels: `nearest`. With a factor of 0 it is the copy that makes a quarter turn.
precision highp float;
precision highp int;

#include "line-shift.glsl"

uniform highp sampler2D u_input;
uniform mat3 u_toLookup;  // From a fragment to the texel that it takes when its line is not shifted, and that line.
uniform ivec2 u_along;    // One pixel along a line, in texels.
uniform ivec4 u_readable; // The first and the last texel that may be read.

#ifdef AT_EDGE
uniform ivec4 u_picture;   // The first and the last texel that are picture. Past them is background.
uniform vec4 u_background; // With the input's kind of alpha.
#endif

out vec4 color;

void main() {
  ivec3 at = ivec3(floor(u_toLookup * vec3(gl_FragCoord.xy, 1.0)));
  ivec2 texel = at.xy - roundShift(lineShift(at.z)) * u_along;
  color = texelFetch(u_input, clamp(texel, u_readable.xy, u_readable.zw), 0);

#ifdef AT_EDGE
  color = mix(u_background, color, bvec4(texel == clamp(texel, u_picture.xy, u_picture.zw)));
#endif
#if PREMULTIPLY > 0
  color.rgb *= color.a;
#elif PREMULTIPLY < 0
  if (color.a > 0.0) color.rgb /= color.a;
#endif
}
