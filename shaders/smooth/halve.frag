#version 300 es
// Halves a picture, into its own format and kind of alpha. WEIGHTS are the first three of six along each axis.
// With ONE_AXIS, the other axis keeps its pixels.
precision highp float;
precision highp int;

#include "../common/alpha.glsl"
#include "missing.glsl"
#include "../common/source.glsl"
#include "light.glsl"

uniform vec2 u_firstRead; // The centre of the first tap of pixel (0, 0).

out vec4 color;

mat3x2 mapping;

vec4 tap(vec2 column, vec2 row) { return knownOfSource(toLight(readSource(column, row))); }

// In pairs about the middle, so that a mirrored picture rounds alike.
vec4 weigh(vec4 a, vec4 b, vec4 c, vec4 d, vec4 e, vec4 f) {
  return WEIGHTS.x * a + WEIGHTS.x * f + (WEIGHTS.y * b + WEIGHTS.y * e) + (WEIGHTS.z * c + WEIGHTS.z * d);
}

#ifdef ONE_AXIS
  uniform vec2 u_along; // (1, 0) or (0, 1).

  vec4 tapAt(vec2 first, float index) {
    vec2 centre = first + index * u_along;
    return tap(columnAt(mapping, centre.x), rowAt(mapping, centre.y));
  }

  vec4 halved(vec2 pixel) {
    vec2 first = u_firstRead + (1.0 + u_along) * pixel;
    return weigh(
      tapAt(first, 0.0), tapAt(first, 1.0), tapAt(first, 2.0), tapAt(first, 3.0), tapAt(first, 4.0), tapAt(first, 5.0)
    );
  }
#else
  vec2 columns[6];

  vec4 halvedRow(float y) {
    vec2 row = rowAt(mapping, y);
    return weigh(
      tap(columns[0], row), tap(columns[1], row), tap(columns[2], row),
      tap(columns[3], row), tap(columns[4], row), tap(columns[5], row)
    );
  }

  vec4 halved(vec2 pixel) {
    vec2 first = u_firstRead + 2.0 * pixel;
    for (int n = 0; n < 6; n++) columns[n] = columnAt(mapping, first.x + float(n));
    float y = first.y;
    return weigh(
      halvedRow(y), halvedRow(y + 1.0), halvedRow(y + 2.0), halvedRow(y + 3.0), halvedRow(y + 4.0), halvedRow(y + 5.0)
    );
  }
#endif

void main() {
  mapping = sourceMapping();
  vec2 pixel = floor(gl_FragCoord.xy);
  color = halved(pixel);
#if PREMULTIPLY > 0
  color.rgb = color.a > 0.0 ? color.rgb / color.a : vec3(0.0);
#endif
#ifdef LARGEST_FLOAT
  isCounting = hasMetMissing;
  if (isCounting) color = marked(color, halved(pixel), MISSING_RESULT);
#else
  color = floor(fromLight(color) * 255.0 + ROUNDING) / 255.0;
#endif
}
