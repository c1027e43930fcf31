#version 300 es
// One smooth shear. Each fragment makes four neighbours along a line, which share one set of weights and
// nearly all their reads: TAPS + 3 texels for four pixels.
precision highp float;
precision highp int;

#include "line-shift.glsl"
#include "scratch.glsl"

uniform highp sampler2D u_weights; // A row for each phase, four taps a texel.
uniform ivec2 u_firstTap;          // The input's (position, line) under the first tap of pixel 0 in line 0, unshifted.
uniform ivec2 u_last;              // The input's last (position, line). Reads past an edge take the edge pixel.

layout(location = 0) out Stored neighbours[4];

#if PASS == 1
  uniform highp sampler2D u_input;
  uniform ivec2 u_origin;    // The quarter turn and the texture's layout, as the texel of (0, 0),
  uniform ivec2 u_along;     // one step along a line
  uniform ivec2 u_across;    // and one step across lines.
  uniform float u_premultiplied; // 1 or 0.

  // Premultiplied, so that colour under zero alpha cannot bleed.
  vec4 fetch(int position, int line) {
    vec4 color = texelFetch(u_input, u_origin + line * u_across + position * u_along, 0);
    return vec4(color.rgb * mix(color.a, 1.0, u_premultiplied), color.a);
  }
  Stored write(vec4 sum) { return store(toScratch(sum)); }
#else
  uniform ScratchSampler u_input;

  vec4 fetch(int position, int line) {
    return vec4(texelFetch(u_input, PASS == 2 ? afterHorizontal(line, position) : afterVertical(position, line), 0));
  }
  Stored write(vec4 sum) { return store(sum); }
#endif

// A window of seven pixels, a to g, slides along the line four taps at a time.
vec4 a, b, c, d, e, f, g;
mat4 sums;

void readFour(int first, int line) {
  ivec4 at = clamp(first + ivec4(0, 1, 2, 3), 0, u_last.x);
  a = e, b = f, c = g;
  d = fetch(at.x, line), e = fetch(at.y, line), f = fetch(at.z, line), g = fetch(at.w, line);
}

void addBlock(int block, int tap, int line, int phase) {
  readFour(tap + 4 * block + 3, line);
  vec4 weights = texelFetch(u_weights, ivec2(block, phase), 0);
  sums[0] += mat4(a, b, c, d) * weights;
  sums[1] += mat4(b, c, d, e) * weights;
  sums[2] += mat4(c, d, e, f) * weights;
  sums[3] += mat4(d, e, f, g) * weights;
}

void main() {
  ivec2 fragment = ivec2(PASS == 2 ? gl_FragCoord.yx : gl_FragCoord.xy); // (group, line)
  Shift shift = lineShift(fragment.y);
  int phase = (shift.fraction + (HALF_PIXEL >> PHASE_BITS)) >> (FRACTION_BITS - PHASE_BITS);
  int line = clamp(u_firstTap.y + fragment.y, 0, u_last.y);
  int tap = u_firstTap.x + 4 * fragment.x - shift.whole;

  ivec3 at = clamp(tap + ivec3(0, 1, 2), 0, u_last.x);
  e = fetch(at.x, line), f = fetch(at.y, line), g = fetch(at.z, line);
  sums = mat4(0.0);

  // Written out, as not every compiler unrolls a loop.
  addBlock(0, tap, line, phase);
  if (TAPS > 4) addBlock(1, tap, line, phase);
  if (TAPS > 8) addBlock(2, tap, line, phase);
  if (TAPS > 12) addBlock(3, tap, line, phase);

  neighbours[0] = write(sums[0]);
  neighbours[1] = write(sums[1]);
  neighbours[2] = write(sums[2]);
  neighbours[3] = write(sums[3]);
}
