#version 300 es
// The first shear of `nearest`. Each fragment makes a stack of four pixels, each moved along its own row.
precision highp float;
precision highp int;

#include "line-shift.glsl"
#include "source.glsl"
#include "stack.glsl"

uniform vec2 u_firstRead;  // The centre of the pixel that goes to (0, 0) when its row is not shifted.
uniform float u_overscan;  // How far past the source's edges the picture goes on. Further out is background.
uniform vec4 u_background; // With the source's kind of alpha.

layout(location = 0) out Stack stack;

Pixel moved(mat3x2 mapping, vec2 pixel) {
  vec2 centre = u_firstRead + vec2(pixel.x - roundedShift(pixel.y), pixel.y);
  vec2 beyond = max(-centre, centre - u_size);
  bool isBackground = max(beyond.x, beyond.y) > u_overscan;
  return encode(mix(readSource(mapping, centre), u_background, bvec4(isBackground)));
}

void main() {
  mat3x2 mapping = sourceMapping();
  vec2 top = floor(gl_FragCoord.xy) * vec2(1, 4);
  stack[0] = moved(mapping, top);
  stack[1] = moved(mapping, top + vec2(0, 1));
  stack[2] = moved(mapping, top + vec2(0, 2));
  stack[3] = moved(mapping, top + vec2(0, 3));
}
