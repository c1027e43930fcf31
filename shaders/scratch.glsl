// The picture between smooth passes: premultiplied, with the filters' overshoot kept.
//
// A fragment writes four neighbours along its line, one to each layer. So after a horizontal pass, pixel
// (x, y) is texel (x / 4, y) of layer x % 4, and after a vertical pass it is texel (x, y / 4) of layer y % 4.

#ifdef LARGEST_FLOAT
  #define Stored vec4
  #define ScratchSampler highp sampler2DArray

  vec4 toScratch(vec4 color) { return color; }
  vec4 fromScratch(vec4 value) { return value; }
  Stored store(vec4 value) { return clamp(value, -LARGEST_FLOAT, LARGEST_FLOAT); }
#else
  // 8-bit pictures go in 16-bit integers, which need no extension: 64 steps a level, from −1.5 to 2.5.
  // Filtering does not disturb the offset, as weights sum to 1.
  #define Stored ivec4
  #define ScratchSampler highp isampler2DArray

  const float STEPS = 255.0 * 64.0;
  vec4 toScratch(vec4 color) { return (color - 0.5) * STEPS; }
  vec4 fromScratch(vec4 value) { return value * (1.0 / STEPS) + 0.5; }
  Stored store(vec4 value) { return ivec4(round(clamp(value, -32767.0, 32767.0))); }
#endif

ivec3 afterHorizontal(int x, int y) { return ivec3(x >> 2, y, x & 3); }
ivec3 afterVertical(int x, int y) { return ivec3(x, y >> 2, y & 3); }
