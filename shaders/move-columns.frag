#version 300 es
// The second shear of `nearest`. Each fragment moves a stack of four pixels along its column.
precision highp float;
precision highp int;

#include "line-shift.glsl"
#include "stack.glsl"

uniform vec2 u_firstRead; // The centre of the pixel that goes to (0, 0) when its column is not shifted.

layout(location = 0) out Stack stack;

void main() {
  vec2 fragment = floor(gl_FragCoord.xy);
  vec2 top = u_firstRead + vec2(fragment.x, 4.0 * fragment.y - roundedShift(fragment.x));
#ifdef PACKED
  // The four lie in two stacks. Skip two rows, and then one, of those that are above them.
  Stack upper = stackAt(top);
  Stack lower = stackAt(top + vec2(0, 4));
  int row = int(floor(top.y));
  bool skipsTwo = (row & 2) != 0;
  Stack four = skipsTwo ? Stack(upper.zw, lower.xy) : upper;
  Pixel fifth = skipsTwo ? lower.z : lower.x;
  stack = (row & 1) != 0 ? Stack(four.yzw, fifth) : four;
#else
  stack[0] = colorAt(top);
  stack[1] = colorAt(top + vec2(0, 1));
  stack[2] = colorAt(top + vec2(0, 2));
  stack[3] = colorAt(top + vec2(0, 3));
#endif
}
