#version 300 es
// Gathers the third shear's layers into the target. Clamps the filters' overshoot, once, and cuts the
// picture's antialiased outline against the background.
precision highp float;
precision highp int;

#include "coverage.glsl"
#include "scratch.glsl"

uniform ScratchSampler u_input;
uniform mat3 u_toInput;   // From a fragment to the input's pixel.
uniform ivec2 u_last;     // The input's last pixel.
uniform bool u_straight;  // The target's kind of alpha.
uniform float u_faintest; // The least alpha that is worth dividing by.

#ifdef AT_EDGE
uniform mat3 u_toAnchor;   // From a fragment to the coordinates of the edges, which are small enough to be exact.
uniform vec4 u_edges[3];   // Four depths, as a factor of x, a factor of y and a constant.
uniform vec4 u_background; // With the target's kind of alpha.
#endif

out vec4 color;

void main() {
  ivec2 at = clamp(ivec2(u_toInput * vec3(gl_FragCoord.xy, 1.0)), ivec2(0), u_last);
  color = fromScratch(vec4(texelFetch(u_input, afterHorizontal(at.x, at.y), 0)));

  // Colour shrinks with an alpha that overshoots, so that the hue stays.
  color = vec4(color.rgb * (1.0 / max(color.a, 1.0)), clamp(color.a, 0.0, 1.0));
#ifndef LARGEST_FLOAT
  color.rgb = clamp(color.rgb, 0.0, color.a);
#endif

#ifdef AT_EDGE
  vec3 point = u_toAnchor * vec3(gl_FragCoord.xy, 1.0);
  float covered = coverage(u_edges[0] * point.x + u_edges[1] * point.y + u_edges[2]);
  vec4 backdrop = vec4(u_background.rgb * (u_straight ? u_background.a : 1.0), u_background.a);
  color = covered * color + (1.0 - covered) * backdrop;
#endif

  float unpremultiply = step(u_faintest, color.a) / max(color.a, u_faintest);
  color.rgb *= u_straight ? unpremultiply : 1.0;
#ifdef AT_EDGE
  if (covered <= 0.0) color = u_background;
#endif
}
