// The source as a first pass sees it: already turned by any quarters, and going on past its edges.

#include "srgb.glsl"
#include "wrap.glsl"

uniform highp sampler2D u_source;
uniform mat3 u_toTexels; // The flip, the quarter turn and the texture's layout.
uniform vec2 u_size;

#ifdef PICKED
  // `nearest` scales by picking. Texel n of PICKED has the source's x for column n, and its y for row n.
  uniform highp usampler2D u_picks;

  vec2 picked(float centre) { return uintBitsToFloat(texture(u_picks, vec2(centre / float(PICKED), 0.5)).xy); }
#else
  vec2 picked(float centre) { return vec2(centre); }
#endif

// From a point of the source to texture coordinates.
mat3x2 sourceMapping() {
  vec2 texelSize = 1.0 / vec2(textureSize(u_source, 0));
  return mat3x2(u_toTexels[0].xy * texelSize, u_toTexels[1].xy * texelSize, u_toTexels[2].xy * texelSize);
}

// A pixel's texture coordinates are its column's plus its row's. Many reads share one of the two.
vec2 columnAt(mat3x2 mapping, float x) { return mapping[0] * picked(wrapped(x, u_size.x)).x; }
vec2 rowAt(mat3x2 mapping, float y) { return mapping[1] * picked(wrapped(y, u_size.y)).y + mapping[2]; }

vec4 readSource(vec2 column, vec2 row) { return asStored(texture(u_source, column + row)); }
