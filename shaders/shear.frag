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

#ifdef FROM_SOURCE
  uniform highp sampler2D u_input;
  uniform ivec2 u_origin; // The quarter turn and the texture's layout, as the texel of (0, 0)
  uniform ivec2 u_along;  // and one step along a line
  uniform ivec2 u_across; // and across lines.
  uniform bool u_straight;

  // Premultiplies, so that colour under zero alpha cannot bleed.
  vec4 read(int position, int line) {
    vec4 color = texelFetch(u_input, u_origin + line * u_across + clamp(position, 0, u_last.x) * u_along, 0);
    return vec4(color.rgb * (u_straight ? color.a : 1.0), color.a);
  }
  Stored write(vec4 sum) { return store(toScratch(sum)); }
#else
  uniform ScratchSampler u_input;

  // The last pass's lines are this one's positions.
  vec4 read(int position, int line) { return readScratch(u_input, clamp(position, 0, u_last.x), line); }
  Stored write(vec4 sum) { return store(sum); }
#endif

void main() {
  ivec2 fragment = ivec2(gl_FragCoord.xy);
  Shift shift = lineShift(fragment.x);
  int phase = (shift.fraction + (HALF_PIXEL >> PHASE_BITS)) >> (FRACTION_BITS - PHASE_BITS);
  int line = clamp(u_firstTap.y + fragment.x, 0, u_last.y);
  int tap = u_firstTap.x + 4 * fragment.y - shift.whole;

  // A window of seven pixels, a to g, slides along the line four taps at a time.
  mat4 sums = mat4(0.0);
  vec4 a = read(tap, line), b = read(tap + 1, line), c = read(tap + 2, line);
  for (int block = 0; block < TAPS / 4; block++, tap += 4) {
    vec4 d = read(tap + 3, line), e = read(tap + 4, line), f = read(tap + 5, line), g = read(tap + 6, line);
    vec4 weights = texelFetch(u_weights, ivec2(block, phase), 0);
    sums[0] += mat4(a, b, c, d) * weights;
    sums[1] += mat4(b, c, d, e) * weights;
    sums[2] += mat4(c, d, e, f) * weights;
    sums[3] += mat4(d, e, f, g) * weights;
    a = e;
    b = f;
    c = g;
  }

  neighbours[0] = write(sums[0]);
  neighbours[1] = write(sums[1]);
  neighbours[2] = write(sums[2]);
  neighbours[3] = write(sums[3]);
}
