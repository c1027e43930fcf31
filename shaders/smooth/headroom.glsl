// How smooth passes store colour: premultiplied, with the filters' overshoot kept.

#ifdef LARGEST_FLOAT
  #define Texel vec4
  #define Layers sampler2DArray

  const float FULL = 1.0;

  vec4 toScratch(vec4 color) { return color; }
  vec4 fromScratch(vec4 value) { return value; }
#else
  // 8-bit pictures go in 16-bit integers, which need no extension.
  #define Texel ivec4
  #define Layers isampler2DArray

  const float STEP = GROUP == 8 ? 65536.0 : 1.0; // What `load` gives for the integer 1.

  #ifdef LINEAR_LIGHT
    // The limiter keeps light from 0 to 1.142. The darkest levels lie 8.7 of these steps apart.
    const float FULL = 255.0 * 112.0 * STEP;

    vec4 toScratch(vec4 color) { return color * FULL; }
    vec4 fromScratch(vec4 value) { return value * (1.0 / FULL); }
    Texel store(vec4 value) { return ivec4(value * (1.0 / STEP) + 0.5); }
  #else
    // 64 steps a level, from −1.5 to 2.5. Filtering does not disturb the offset, as weights sum to 1.
    const float FULL = 255.0 * 64.0 * STEP;

    vec4 toScratch(vec4 color) { return (color - 0.5) * FULL; }
    vec4 fromScratch(vec4 value) { return value * (1.0 / FULL) + 0.5; }
    Texel store(vec4 value) { return ivec4(round(clamp(value * (1.0 / STEP), -32767.0, 32767.0))); }
  #endif
#endif

// In a group of eight, a texel has 32 bits a channel, with one of the group's first four pixels in the low halves and
// one of its last four above.
#if GROUP == 8
  Texel store(vec4 low, vec4 high) { return (store(high) * 0x10000) | (store(low) & 0xffff); }
#endif
