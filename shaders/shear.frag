#version 300 es
// One smooth shear. Each fragment makes four neighbours along a line, which share one set of weights and
// nearly all their reads: TAPS + 3 texels for four pixels.
precision highp float;
precision highp int;

#include "headroom.glsl"
#include "line-shift.glsl"

uniform highp sampler2D u_weights; // A row for each phase, four taps a texel.
uniform vec2 u_firstRead;          // The centre of the first tap of pixel (0, 0), when its line is not shifted.

layout(location = 0) out Stored neighbours[4];

const vec2 ALONG = PASS == 2 ? vec2(0, 1) : vec2(1, 0);

#if PASS == 1
  #include "alpha.glsl"
  #include "source.glsl"

  mat3x2 mapping;
  vec2 firstTap;

  void startAt(vec2 centre) { mapping = sourceMapping(), firstTap = centre; }

  // Premultiplied, so that colour under zero alpha cannot bleed.
  vec4 tap(float index) { return convertAlpha(readSource(mapping, vec2(firstTap.x + index, firstTap.y))); }

  Stored write(vec4 sum) { return store(toScratch(sum)); }
#else
  #include "scratch.glsl"

  uniform ScratchSampler u_scratch;

  vec3 firstTap;

  // The pass before grouped its pixels across this pass's lines, so a line lies in one layer.
  void startAt(vec2 centre) { firstTap = PASS == 2 ? sideBySide(centre) : stacked(centre); }

  vec4 tap(float index) {
    vec3 at = firstTap;
    if (PASS == 2) at.y += index * u_pixelSize.y;
    else at.x += index * u_pixelSize.x;
    return vec4(texture(u_scratch, at));
  }

  Stored write(vec4 sum) { return store(sum); }
#endif

// A window of seven pixels, a to g, slides along the line four taps at a time.
vec4 a, b, c, d, e, f, g;
mat4 sums;

void addBlock(float first, float weightsRow) {
  a = e, b = f, c = g;
  d = tap(first + 3.0), e = tap(first + 4.0), f = tap(first + 5.0), g = tap(first + 6.0);
  vec4 weights = texture(u_weights, vec2((first + 2.0) / float(TAPS), weightsRow));
  sums[0] += mat4(a, b, c, d) * weights;
  sums[1] += mat4(b, c, d, e) * weights;
  sums[2] += mat4(c, d, e, f) * weights;
  sums[3] += mat4(d, e, f, g) * weights;
}

void main() {
  vec2 pixel = floor(gl_FragCoord.xy) * (1.0 + 3.0 * ALONG);
  float line = PASS == 2 ? pixel.x : pixel.y;
  int fraction = exactFraction(line, 0u);
  int phase = ((fraction >> (FRACTION_BITS - PHASE_BITS - 1)) + 1) >> 1;
  float weightsRow = (float(phase) + 0.5) * (1.0 / float((1 << PHASE_BITS) + 1));
  startAt(u_firstRead + pixel - (roughShift(line) - toPixels(fraction)) * ALONG);

  e = tap(0.0), f = tap(1.0), g = tap(2.0);
  sums = mat4(0.0);

  // Written out, as not every compiler unrolls a loop.
  addBlock(0.0, weightsRow);
  if (TAPS > 4) addBlock(4.0, weightsRow);
  if (TAPS > 8) addBlock(8.0, weightsRow);
  if (TAPS > 12) addBlock(12.0, weightsRow);

  neighbours[0] = write(sums[0]);
  neighbours[1] = write(sums[1]);
  neighbours[2] = write(sums[2]);
  neighbours[3] = write(sums[3]);
}
