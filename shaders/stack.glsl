// How `nearest` stores a stack: four pixels, one above the other.
//
// Floats take a layer for each pixel. Bytes are PACKED: a pixel is one word and a stack one texel, and a fragment
// writes two stacks to two layers. They are side by side after the first pass, and one on the other after the second.

#include "scratch.glsl"

#ifdef PACKED
  uniform highp usampler2DArray u_scratch;

  uint toWord(vec4 color) {
    uvec4 bytes = uvec4(ivec4(clamp(color, 0.0, 1.0) * 255.0 + 0.5));
    return bytes.r + bytes.g * 0x100u + bytes.b * 0x10000u + bytes.a * 0x1000000u;
  }

  vec4 fromWord(uint word) {
    ivec4 inPlace = ivec4(word & 0xffu, word & 0xff00u, word & 0xff0000u, word >> 24);
    return vec4(inPlace) * (1.0 / 255.0 / vec4(1, 0x100, 0x10000, 1));
  }

  uvec4 stackAt(vec2 centre, bool inSecondLayer) { return texture(u_scratch, vec3(centre * u_pixelSize, inSecondLayer)); }
#else
  uniform highp sampler2DArray u_scratch;
#endif
