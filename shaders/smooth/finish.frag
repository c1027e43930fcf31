#version 300 es
// Gathers the third shear's layers into the target. Clamps the filters' overshoot, once, and cuts the
// picture's antialiased outline against the background. STRAIGHT is the target's kind of alpha.
// With HARD_EDGE the outline is not antialiased, and the background is never mixed with anything.
precision highp float;
precision highp int;

#include "headroom.glsl"
#include "groups.glsl"
#include "../common/srgb.glsl"
#include "../common/target.glsl"
#include "light.glsl"

#ifdef MAY_GLOW
  #include "glow.glsl"
#endif

#ifdef AT_EDGE
  #include "coverage.glsl"

  uniform mat3 u_toAnchor;   // From a fragment to the coordinates of the edges, which are small enough to be exact.
  uniform vec4 u_edges[3];   // Four depths, as a factor of x, a factor of y and a constant.
  uniform vec4 u_background; // With the target's kind of alpha.
#endif

const float TIE = 1.0 / 4096.0;

out vec4 color;

// Floats keep colour that is negative or brighter than full, unless the target is CLAMPED.
vec4 clamped(vec4 value, float brightest) {
#ifdef LARGEST_FLOAT
  if (CLAMPED)
#endif
  value.rgb = clamp(value.rgb, 0.0, brightest);
  return vec4(value.rgb, clamp(value.a, 0.0, 1.0));
}

vec4 asStraight(vec4 value) {
  float scale = step(MIN_ALPHA, value.a) / max(value.a, MIN_ALPHA);
  return clamped(vec4(value.rgb * scale, value.a), 1.0);
}

// Colour shrinks with an alpha that overshoots, so that the hue stays.
vec4 asPremultiplied(vec4 value) {
#ifdef SRGB_TARGET
  // Light that was premultiplied and then encoded lies above its alpha.
  float brightest = 1.0;
#elif defined(MAY_GLOW)
  float brightest = min(max(value.a, 0.0) + allowedGlow(value), 1.0);
#else
  float brightest = clamp(value.a, 0.0, 1.0);
#endif
  return clamped(vec4(value.rgb * (1.0 / max(value.a, 1.0)), value.a), brightest);
}

void main() {
  vec2 centre = abs(alignedFragment() - u_corner);
  vec4 filtered = fromScratch(load(sideBySide(centre), liftOf(centre.x)));
#ifdef LARGEST_FLOAT
  // See missing.glsl. With no alpha, there is no colour either.
  bvec4 missing = lessThanEqual(min(filtered, filtered.a), vec4(MISSING));
  filtered = mix(filtered, vec4(0.0), missing);
  #define WITH_MISSING(color) mix(color, vec4(MISSING_RESULT), missing)
#else
  #define WITH_MISSING(color) (color)
#endif
#ifdef AT_EDGE
  vec3 point = u_toAnchor * vec3(floor(gl_FragCoord.xy) + 0.5, 1.0);
  vec4 depths = u_edges[0] * point.x + u_edges[1] * point.y + u_edges[2];
#endif
#if defined(AT_EDGE) && !defined(HARD_EDGE)
  float covered = coverage(depths);
  vec4 backdrop = toLight(u_background);
  if (STRAIGHT) backdrop.rgb *= backdrop.a;
  color = covered * asPremultiplied(filtered) + (1.0 - covered) * backdrop;
  if (STRAIGHT) color = asStraight(color);
  color = covered > 0.0 ? WITH_MISSING(fromLight(color)) : u_background;
#else
  color = WITH_MISSING(fromLight(STRAIGHT ? asStraight(filtered) : asPremultiplied(filtered)));
#endif
#ifdef HARD_EDGE
  // A centre on the left or the top edge is picture, and one on the others is not. The margin is above a float's error.
  if (min(depths.x, depths.z) < -TIE || min(depths.y, depths.w) < TIE) color = u_background;
#endif
  color = forTarget(color);
}
