#version 300 es
// Halves a picture, into its own format and kind of alpha. plan/filters/halving.ts explains the weights.
// With ODD, a side may be odd. With ONE_AXIS, the other axis also keeps its pixels.
// The picture is MIRRORED past its edges, so that a border row weighs as much as any other, unless it is to be clamped.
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

#ifdef ODD
  uniform vec2 u_firstPixel; // Where pixel (0, 0) lies in the halved picture.
  uniform vec2 u_halvedSize;
  uniform vec2 u_taps;       // Along each axis: 7 for an odd side, 6 for an even one, and 1 for one that is kept.

  // The taps of one pixel along one axis. They are counted from the nearer end, so that a mirrored picture rounds alike.
  struct Line {
    float first;
    float direction;
    vec4 firstWeights;
    vec3 lastWeights;
  };

  Line lineOf(float pixel, float firstRead, float firstPixel, float count, float taps) {
    float index = firstPixel + pixel;
    float fromEnd = min(index, count - 1.0 - index);
    float isReversed = float(fromEnd < index);
    float drift = (taps - 6.0) * (fromEnd + 0.5) / count;
    vec3 spline = vec3(0.5 * (1.0 - drift) * (1.0 - drift), 0.5 + drift * (1.0 - drift), 0.5 * drift * drift);
    return Line(
      firstRead + 2.0 * pixel + isReversed * (taps - 1.0),
      1.0 - 2.0 * isReversed,
      mat3x4(SMOOTHING.xyzy, vec4(0.0, SMOOTHING), vec4(0.0, 0.0, SMOOTHING.xy)) * spline,
      mat3(vec3(SMOOTHING.x, 0.0, 0.0), vec3(SMOOTHING.yx, 0.0), SMOOTHING.zyx) * spline
    );
  }

  vec4 weigh(Line line, mat4 first, mat3x4 last) { return first * line.firstWeights + last * line.lastWeights; }

  // TAP gives the value of the nth tap.
  #define WEIGH(line, TAP) weigh(line, mat4(TAP(0), TAP(1), TAP(2), TAP(3)), mat3x4(TAP(4), TAP(5), TAP(6)))
  #define CENTRE(line, n) (line.first + line.direction * float(n))
#endif

#ifdef ONE_AXIS
  vec4 tapAt(vec2 centre) { return tap(columnAt(mapping, centre.x), rowAt(mapping, centre.y)); }

  vec4 halved(vec2 pixel) {
    vec2 along = step(2.0, u_taps);
    vec2 kept = (1.0 - along) * (u_firstRead + pixel);
    Line line = lineOf(
      dot(along, pixel), dot(along, u_firstRead), dot(along, u_firstPixel), dot(along, u_halvedSize), dot(along, u_taps)
    );
    #define ALONG_LINE(n) tapAt(kept + along * CENTRE(line, n))
    return WEIGH(line, ALONG_LINE);
  }
#elif defined(ODD)
  Line across;
  vec2 columns[7];

  vec4 halvedRow(float y) {
    vec2 row = rowAt(mapping, y);
    #define IN_ROW(n) tap(columns[n], row)
    return WEIGH(across, IN_ROW);
  }

  vec4 halved(vec2 pixel) {
    across = lineOf(pixel.x, u_firstRead.x, u_firstPixel.x, u_halvedSize.x, u_taps.x);
    Line down = lineOf(pixel.y, u_firstRead.y, u_firstPixel.y, u_halvedSize.y, u_taps.y);
    for (int n = 0; n < 7; n++) columns[n] = columnAt(mapping, CENTRE(across, n));
    #define ROW(n) halvedRow(CENTRE(down, n))
    return WEIGH(down, ROW);
  }
#else
  vec2 columns[6];

  // In pairs about the middle, so that a mirrored picture rounds alike.
  vec4 weigh(vec4 a, vec4 b, vec4 c, vec4 d, vec4 e, vec4 f) {
    return WEIGHTS.x * a + WEIGHTS.x * f + (WEIGHTS.y * b + WEIGHTS.y * e) + (WEIGHTS.z * c + WEIGHTS.z * d);
  }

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
