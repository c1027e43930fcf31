#version 300 es
// One smooth shear. Each fragment makes a GROUP of four or eight neighbours along a line, which share one set of
// weights and nearly all their reads: TAPS + GROUP − 1 texels for them all.
precision highp float;
precision highp int;

#include "headroom.glsl"
#include "../common/line-shift.glsl"
#include "taps.glsl"

uniform vec2 u_firstRead; // The centre of the first tap of pixel (0, 0), when its line is not shifted.

#if VERTICAL
  // y += β·x
  uniform int u_beta;
  #define FACTOR u_beta
#else
  // x += α·y
  uniform int u_alpha;
  #define FACTOR u_alpha
#endif

mat4 fourTaps(float first) { return mat4(tap(first), tap(first + 1.0), tap(first + 2.0), tap(first + 3.0)); }

// What four taps add to four neighbours, from the seven pixels that end with `next`.
mat4 convolve(mat4 last, mat4 next, vec4 weights) {
  return mat4(
    mat4(last[1], last[2], last[3], next[0]) * weights,
    mat4(last[2], last[3], next[0], next[1]) * weights,
    mat4(last[3], next[0], next[1], next[2]) * weights,
    next * weights
  );
}

// A window slides along the line. The group's first four are made from `a` and `b`, and its last four from `b` and `c`.
mat4 a, b, c;
int phase;
float weightsRow;

#ifdef LINEAR_LIGHT
  uniform bool u_hasThreeLobeTaps; // See `lobeTaps` in src/plan/filters/kernels.ts.

  // The taps around the group's own pixels, from tap TAPS / 2 − 2 on. An array of all taps would double a software renderer's time.
  mat4 near0, near1, near2;

  void keepNearTaps(vec4 beforeWindow) {
    if (TAPS == 4) {
      near0 = mat4(a[1], a[2], a[3], b[0]), near1 = mat4(b[1], b[2], b[3], c[0]), near2 = mat4(c[1], c[2], c[3], c[3]);
    } else {
      near0 = mat4(beforeWindow, a[0], a[1], a[2]), near1 = mat4(a[3], b[0], b[1], b[2]), near2 = mat4(b[3], c[0], c[1], c[2]);
    }
  }

  vec4 limitedByNearest(vec4 value, vec4 farBefore, vec4 before, vec4 after, vec4 farAfter) {
    vec4 least = min(before, after), most = max(before, after);
  #if !VERTICAL && !FROM_SOURCE
    vec4 third = mix(farBefore, farAfter, bvec4(phase < 1 << (PHASE_BITS - 1)));
    third = mix(after, third, bvec4(u_hasThreeLobeTaps));
    least = min(least, third), most = max(most, third);
  #endif
    return limited(value, least, most);
  }

  // The four pixels are the columns of `values`. The first lies between `near[1]` and `near[2]`, and `next` goes on from there.
  mat4 limitedByNearest(mat4 values, mat4 near, mat4 next) {
    return mat4(
      limitedByNearest(values[0], near[0], near[1], near[2], near[3]),
      limitedByNearest(values[1], near[1], near[2], near[3], next[0]),
      limitedByNearest(values[2], near[2], near[3], next[0], next[1]),
      limitedByNearest(values[3], near[3], next[0], next[1], next[2])
    );
  }
#endif

void addBlock(float first) {
  vec4 weights = weightsAt((first + 2.0) / float(TAPS), weightsRow);
  vec4 beforeWindow = a[3];
  a = b;
#if GROUP == 8
  b = c;
  c = fourTaps(first + 7.0);
  lastFour += convolve(b, c, weights);
#else
  b = fourTaps(first + 3.0);
#endif
  firstFour += convolve(a, b, weights);
#ifdef LINEAR_LIGHT
  if (first == float(TAPS / 8 * 4)) keepNearTaps(beforeWindow);
#endif
}

void filterGroup() {
  b = mat4(vec4(0.0), tap(0.0), tap(1.0), tap(2.0));
  if (GROUP == 8) c = fourTaps(3.0);
  firstFour = lastFour = mat4(0.0);

  // Written out, as not every compiler unrolls a loop.
  addBlock(0.0);
  if (TAPS > 4) addBlock(4.0);
  if (TAPS > 8) addBlock(8.0);
  if (TAPS > 12) addBlock(12.0);

#ifdef LINEAR_LIGHT
  if (isCounting) return;
  firstFour = limitedByNearest(firstFour, near0, near1);
  if (GROUP == 8) lastFour = limitedByNearest(lastFour, near1, near2);
#endif
}

void main() {
  vec2 pixel = floor(gl_FragCoord.xy) * (1.0 + float(GROUP - 1) * ALONG);
  float line = IS_VERTICAL ? pixel.x : pixel.y;
  int fraction = exactFraction(FACTOR, line, 0u);
  phase = ((fraction >> (FRACTION_BITS - PHASE_BITS - 1)) + 1) >> 1;
  weightsRow = (float(phase) + 0.5) * (1.0 / float((1 << PHASE_BITS) + 1));
  startAt(u_firstRead + pixel - (roughShift(FACTOR, line) - toPixels(fraction)) * ALONG);
  writeGroup();
}
