#version 300 es
// The one pass of a multiple of 90°. It is drawn only where the source lands, so every read is in range. An ENDLESS picture
// lands everywhere, and its reads are wrapped into range.
precision highp float;
precision highp int;

#include "alpha.glsl"
#include "srgb.glsl"
#include "wrap.glsl"

uniform highp sampler2D u_source;
uniform mat3 u_toTexels; // From a fragment.
uniform vec4 u_bounds;   // The picture's corner and size, in texels.

out vec4 color;

void main() {
  vec2 texel = (u_toTexels * vec3(floor(gl_FragCoord.xy) + 0.5, 1.0)).xy;
#ifdef ENDLESS
  texel = wrappedInto(u_bounds, texel);
#endif
  color = forTarget(convertAlpha(asStored(texelFetch(u_source, ivec2(texel), 0))));
}
