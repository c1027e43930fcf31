// Premultiplied bytes may hold colour above their alpha, as an additive glow does. A filter's ringing makes such colour too, and
// that has to be clamped. Only the source can tell the two apart, so it is read again wherever there is any.

#include "../common/wrap.glsl"

uniform highp sampler2D u_glowSource;
uniform mat3 u_toGlowTexels; // From a fragment.
uniform vec4 u_glowBounds;   // The picture's corner and size, in texels.
uniform vec2 u_glowReach;    // In whole texels, either side.

// By how much this fragment's colour may lie above its alpha.
float allowedGlow(vec4 value) {
  float wanted = min(max(max(value.r, value.g), value.b), 1.0) - max(value.a, 0.0);
  float allowed = 0.0;
  if (wanted > 1e-4) {
    vec2 centre = floor((u_toGlowTexels * vec3(floor(gl_FragCoord.xy) + 0.5, 1.0)).xy) + 0.5;
    vec2 texelSize = 1.0 / vec2(textureSize(u_glowSource, 0));
    for (vec2 offset = -u_glowReach; offset.y <= u_glowReach.y && allowed < wanted;) {
      vec2 at = wrappedInto(u_glowBounds, centre + offset) * texelSize;
      vec4 texel = toLight(asStored(textureLod(u_glowSource, at, 0.0)));
      // Twice, which leaves room for the glow's own overshoot.
      allowed = max(allowed, 2.0 * (max(max(texel.r, texel.g), texel.b) - texel.a));
      offset = offset.x < u_glowReach.x ? offset + vec2(1.0, 0.0) : vec2(-u_glowReach.x, offset.y + 1.0);
    }
  }
  return allowed;
}
