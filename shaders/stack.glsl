// How `nearest` stores a stack of four pixels. Floats take a layer each. Bytes are PACKED: a pixel is one word,
// and its layer is a channel of one texel, which quarters the writes.

#include "scratch.glsl"

#ifdef PACKED
  #define Pixel uint
  #define Stack uvec4
  uniform highp usampler2D u_scratch;

  Pixel encode(vec4 color) {
    uvec4 bytes = uvec4(ivec4(clamp(color, 0.0, 1.0) * 255.0 + 0.5));
    return bytes.r + bytes.g * 0x100u + bytes.b * 0x10000u + bytes.a * 0x1000000u;
  }

  Stack stackAt(vec2 centre) { return texture(u_scratch, stacked(centre).xy); }

  vec4 colorAt(vec2 centre) {
    Stack stack = stackAt(centre);
    int row = int(centre.y);
    uvec2 pair = (row & 2) == 0 ? stack.xy : stack.zw;
    Pixel pixel = (row & 1) == 0 ? pair.x : pair.y;
    ivec4 inPlace = ivec4(pixel & 0xffu, pixel & 0xff00u, pixel & 0xff0000u, pixel >> 24);
    return vec4(inPlace) * (1.0 / 255.0 / vec4(1, 0x100, 0x10000, 1));
  }
#else
  #define Pixel vec4
  #define Stack vec4[4]
  uniform highp sampler2DArray u_scratch;

  Pixel encode(vec4 color) { return color; }

  vec4 colorAt(vec2 centre) { return texture(u_scratch, stacked(centre)); }
#endif
