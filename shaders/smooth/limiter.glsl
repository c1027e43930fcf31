// Holds a filtered pixel near the least and the greatest of the taps under its main lobe: see src/plan/filters/limiter.ts.

const float FULL_TAP = FROM_SOURCE == 1 ? 1.0 : FULL;

vec4 limited(vec4 value, vec4 least, vec4 most) {
  float alpha = min(max(value.a, least.a), most.a);
  float slack = max(1.0 - abs(value.a - alpha) * (1.0 / (ALPHA_TOLERANCE * FULL_TAP)), 0.0);
#ifdef LARGEST_FLOAT
  vec3 lowest = least.rgb - slack * SLACK_BELOW * abs(least.rgb);
  vec3 highest = most.rgb + slack * SLACK_ABOVE * abs(most.rgb);
#else
  vec3 lowest = least.rgb * (1.0 - slack * SLACK_BELOW);
  vec3 highest = most.rgb * (1.0 + slack * SLACK_ABOVE);
#endif
  return vec4(min(max(value.rgb, lowest), highest), alpha);
}
