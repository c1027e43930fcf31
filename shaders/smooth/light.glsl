// Takes bytes to linear light and back, and keeps their kind of alpha. CURVE is defined only where they are decoded.
// UNDER_ALPHA says that they were premultiplied after they were encoded, as on a canvas.

#ifdef CURVE
  // sRGB's curve as minimax polynomials, each within 0.015 of a level. They cost far less than `pow`, and a halving decodes 36 taps.
  vec3 decoded(vec3 x) {
    vec3 curved = ((((0.0829429 * x - 0.2988802) * x + 0.6615793) * x + 0.5208304) * x + 0.0326067) * x + 0.0009207;
    return mix(curved, x * (1.0 / 12.92), lessThan(x, vec3(0.04045)));
  }

  vec3 encoded(vec3 light) {
    vec3 x = sqrt(sqrt(max(light, 0.0)));
    vec3 curved = (((0.08133263 * x - 0.33550928) * x + 1.12268955) * x + 0.19613251) * x - 0.06461105;
    return mix(min(curved, 1.0), 12.92 * light, lessThan(light, vec3(0.0031308)));
  }

  // The curve applies to the straight colour. A glow that is brighter than its alpha is taken to cover that much.
  float coverOf(vec4 color) { return UNDER_ALPHA ? max(max(max(color.r, color.g), max(color.b, color.a)), 1e-6) : 1.0; }

  vec4 toLight(vec4 color) {
    float cover = coverOf(color);
    return vec4(cover * decoded(color.rgb * (1.0 / cover)), color.a);
  }

  vec4 fromLight(vec4 color) {
    float cover = coverOf(color);
    return vec4(cover * encoded(color.rgb * (1.0 / cover)), color.a);
  }
#else
  #define toLight(color) (color)
  #define fromLight(color) (color)
#endif
