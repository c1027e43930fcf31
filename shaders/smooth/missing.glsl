// In floats, NaN is missing data. GLSL promises nothing for NaN, so it is found by its bits, and between passes it is
// the number MISSING. A filter takes it for zero. A fragment that has met any then filters again, counting: a missing
// value is 1, and so is a weight other than zero. What has a count is missing too.

#ifdef LARGEST_FLOAT
  // The second time is no uniform control flow, where a read needs its level spelled out.
  #define texture(sampler, at) textureLod(sampler, at, 0.0)

  bool hasMetMissing = false;
  bool isCounting = false;

  vec4 known(vec4 value, bvec4 missing) {
    hasMetMissing = hasMetMissing || any(missing);
    return isCounting ? vec4(missing) : mix(value, vec4(0.0), missing);
  }

  vec4 knownOfScratch(vec4 value) { return known(value, lessThanEqual(value, vec4(MISSING))); }

  #ifdef PREMULTIPLY
    // Half floats overflow in ordinary use, so there infinity is only clamped. Nor do they come marked.
    const bool IS_HALF = LARGEST_FLOAT < 1e5;

    vec4 knownOfSource(vec4 color) {
      uvec4 magnitude = floatBitsToUint(color) & 0x7fffffffu;
      uvec4 flags = uvec4(greaterThanEqual(magnitude, uvec4(IS_HALF ? 0x7f800001u : 0x7f800000u)));
      if (!IS_HALF) flags |= uvec4(equal(color, vec4(MISSING)));
      color = clamp(mix(color, vec4(0.0), bvec4(flags)), -LARGEST_FLOAT, LARGEST_FLOAT);
      // Additive blending leaves alpha above 1, which would pass for overshoot and dim the colour.
      if (PREMULTIPLY == 0) color.a = min(color.a, 1.0);
      if (PREMULTIPLY > 0) flags.rgb = flags.rgb * uint(color.a != 0.0) | flags.a;
      return known(convertAlpha(color), bvec4(flags));
    }
  #endif

  #define COUNTED(weights) (isCounting ? step(LEAST_WEIGHT, abs(weights)) : (weights))

  vec4 marked(vec4 value, vec4 count, float mark) {
    return mix(clamp(value, LEAST_FLOAT, LARGEST_FLOAT), vec4(mark), greaterThan(count, vec4(0.0)));
  }
#else
  const bool isCounting = false;

  #define knownOfScratch(value) (value)
  #define knownOfSource(color) convertAlpha(color)
  #define COUNTED(weights) (weights)
#endif
