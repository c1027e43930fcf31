#version 300 es
// The one pass of a multiple of 90°. It is drawn only where the source lands, unless the picture is ENDLESS.
precision highp float;
precision highp int;

#include "alpha.glsl"

#ifdef ENDLESS
  #include "source.glsl"

  uniform mat3 u_toSource; // From a fragment.

  vec4 pixelAt(vec3 fragment) {
    vec3 centre = u_toSource * fragment;
    mat3x2 mapping = sourceMapping();
    return readSource(columnAt(mapping, centre.x), rowAt(mapping, centre.y));
  }
#else
  #include "srgb.glsl"

  uniform highp sampler2D u_source;
  uniform mat3 u_toTexels; // From a fragment.

  vec4 pixelAt(vec3 fragment) { return asStored(texelFetch(u_source, ivec2(u_toTexels * fragment), 0)); }
#endif

out vec4 color;

void main() { color = forTarget(convertAlpha(pixelAt(vec3(floor(gl_FragCoord.xy) + 0.5, 1.0)))); }
