#version 300 es
// Gathers the third shear's layers into the target. Clamps the filters' overshoot, once, and cuts the
// picture's antialiased outline against the background.
precision highp float;
precision highp int;

#include "coverage.glsl"
#include "scratch.glsl"

uniform ScratchSampler u_input;
uniform ivec2 u_last;      // The input's last (position, line).
uniform mat3 u_toInput;    // From a fragment to the input's (position, line).
uniform mat3 u_toAnchor;   // From a fragment to the coordinates of the edges, which are small enough to be exact.
uniform vec4 u_edges[3];   // Four depths, as a factor of x, a factor of y and a constant.
uniform vec4 u_background; // With the target's kind of alpha.
uniform bool u_straight;   // The target's.
uniform float u_faintest;  // The least alpha that is worth dividing by.

out vec4 color;

void main() {
  vec3 fragment = vec3(gl_FragCoord.xy, 1.0);
  ivec2 at = clamp(ivec2(u_toInput * fragment), ivec2(0), u_last);
  vec4 own = fromScratch(readScratch(u_input, at.y, at.x));

  // Colour shrinks with an alpha that overshoots, so that the hue stays.
  own = vec4(own.rgb / max(own.a, 1.0), clamp(own.a, 0.0, 1.0));
#ifndef LARGEST_FLOAT
  own.rgb = clamp(own.rgb, 0.0, own.a);
#endif

  vec3 point = u_toAnchor * fragment;
  float covered = coverage(u_edges[0] * point.x + u_edges[1] * point.y + u_edges[2]);
  vec4 backdrop = vec4(u_background.rgb * (u_straight ? u_background.a : 1.0), u_background.a);
  color = covered * own + (1.0 - covered) * backdrop;

  if (u_straight) color.rgb *= color.a < u_faintest ? 0.0 : 1.0 / color.a;
  if (covered <= 0.0) color = u_background;
}
