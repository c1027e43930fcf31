#version 300 es
// A smooth shear that also scales its lines. Each pixel has weights of its own, but a run of eight shares its reads,
// and one row of the table has all its weights. A fragment makes a GROUP: a whole run, or half of one.
precision highp float;
precision highp int;

#include "headroom.glsl"
#include "taps.glsl"

uniform float u_step; // Pixels read for each one made: 1 / scale.

#if VERTICAL
  // y = scale · y + β·x
  uniform float u_beta;
  float shiftOf(float column) { return u_beta * column * u_step; }
#else
  // x = scale · (x + α·y), where α takes in any stretch and skew
  uniform float u_alpha;
  float shiftOf(float row) { return u_alpha * row; }
#endif

uniform vec2 u_firstRead;  // The first tap of pixel (0, 0), plus the fraction of where that pixel is taken from.
uniform uvec3 u_fractions; // That fraction, and what a line and a run add to it. See line-shift.glsl.
uniform int u_phases;
uniform ivec3 u_taps;      // Where the first half's taps end, and where the second half's start and end. Even.

const uint ONE_PIXEL = 1u << 30;

vec2 texelSize;
float weightsRow;
int group;

// Taps go two at a time, which halves the cost of the loops.
mat2x4 twoTaps(int first) { return mat2x4(tap(float(first)), tap(float(first) + 1.0)); }

// Each tap has a texel for each half of the run.
mat2x4 twoTexels(int first, int part) {
  vec2 at = vec2(float(2 * first + part) + 0.5, weightsRow) * texelSize;
  return mat2x4(weightsAt(at.x, at.y), weightsAt(at.x + 2.0 * texelSize.x, at.y));
}

// What two taps add to the four pixels of a half, as the columns of a matrix.
mat4 weighed(mat2x4 taps, int first, int part) { return taps * transpose(twoTexels(first, part)); }

#ifdef LINEAR_LIGHT
  uniform float u_longestLobe;

  // It reads the taps again. Keeping eight ranges up to date in the loops below costs several times as much.
  vec4 limitedByLobe(vec4 value, float first, float last) {
    vec4 start = tap(first), end = tap(last);
    vec4 least = min(start, end), most = max(start, end);
    for (float i = 1.0; i < u_longestLobe - 1.0; i++) {
      vec4 inner = tap(min(first + i, last));
      least = min(least, inner), most = max(most, inner);
    }
    return limited(value, least, most);
  }

  mat4 finished(mat4 four, int part) {
    if (isCounting) return four;
    mat2x4 lobes = twoTexels(u_taps.z, part);
    return mat4(
      limitedByLobe(four[0], lobes[0].x, lobes[1].x), limitedByLobe(four[1], lobes[0].y, lobes[1].y),
      limitedByLobe(four[2], lobes[0].z, lobes[1].z), limitedByLobe(four[3], lobes[0].w, lobes[1].w)
    );
  }
#else
  #define finished(four, part) (four)
#endif

void filterGroup() {
  firstFour = lastFour = mat4(0.0);
#if GROUP == 8
  for (int i = 0; i < u_taps.y; i += 2) firstFour += weighed(twoTaps(i), i, 0);
  for (int i = u_taps.y; i < u_taps.x; i += 2) {
    mat2x4 taps = twoTaps(i);
    firstFour += weighed(taps, i, 0);
    lastFour += weighed(taps, i, 1);
  }
  for (int i = u_taps.x; i < u_taps.z; i += 2) lastFour += weighed(twoTaps(i), i, 1);
  firstFour = finished(firstFour, 0), lastFour = finished(lastFour, 1);
#else
  // Both halves take as many taps, as a read is undefined where neighbouring fragments go different ways.
  int part = group & 1;
  int count = max(u_taps.x, u_taps.z - u_taps.y);
  int first = part * (u_taps.z - count);
  for (int i = 0; i < count; i += 2) firstFour += weighed(twoTaps(first + i), first + i, part);
  firstFour = finished(firstFour, part);
#endif
}

void main() {
  vec2 fragment = floor(gl_FragCoord.xy);
  float line = IS_VERTICAL ? fragment.x : fragment.y;
  group = int(IS_VERTICAL ? fragment.y : fragment.x);
  int run = GROUP == 8 ? group : group >> 1;

  uint fraction = (u_fractions.x + u_fractions.y * uint(int(line)) + u_fractions.z * uint(run)) & (ONE_PIXEL - 1u);
  texelSize = 1.0 / vec2(textureSize(u_weights, 0));
  weightsRow = float((((fraction >> 19) * uint(u_phases) >> 10) + 1u) >> 1) + 0.5;
  float along = 8.0 * u_step * float(run) - shiftOf(line) - float(fraction) / float(ONE_PIXEL);
  startAt(u_firstRead + along * ALONG + line * ALONG.yx);
  writeGroup();
}
