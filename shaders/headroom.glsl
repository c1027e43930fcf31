// How smooth passes store colour: premultiplied, with the filters' overshoot kept.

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
  Stored store(vec4 value) { return clamp(ivec4(round(value)), -32767, 32767); }
#endif
