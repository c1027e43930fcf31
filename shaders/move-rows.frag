#version 300 es
// The first shear of `nearest`. Each fragment makes stacks, whose four pixels each move along their own row.
precision highp float;
precision highp int;

#include "line-shift.glsl"
#include "source.glsl"
#include "stack.glsl"

uniform vec2 u_firstRead;  // The centre of the pixel that goes to (0, 0) when its row is not shifted.
uniform float u_overscan;  // How far past the source's edges the picture goes on. Further out is background.
uniform vec4 u_background; // With the source's kind of alpha.

mat3x2 mapping;
vec4 rows, shifts;

vec4 read(float x, float y) {
  vec2 centre = u_firstRead + vec2(x, y);
  vec2 beyond = max(-centre, centre - u_size);
  return mix(readSource(mapping, centre), u_background, bvec4(max(beyond.x, beyond.y) > u_overscan));
}

mat4 stackOf(float column) {
  vec4 from = column - shifts;
  return mat4(read(from[0], rows[0]), read(from[1], rows[1]), read(from[2], rows[2]), read(from[3], rows[3]));
}

#ifdef PACKED
  layout(location = 0) out uvec4 layers[2];

  uvec4 toWords(mat4 stack) { return uvec4(toWord(stack[0]), toWord(stack[1]), toWord(stack[2]), toWord(stack[3])); }
#else
  layout(location = 0) out vec4 layers[4];
#endif

void main() {
  vec2 fragment = floor(gl_FragCoord.xy);
  mapping = sourceMapping();
  rows = 4.0 * fragment.y + vec4(0, 1, 2, 3);
  shifts = vec4(roundedShift(rows[0]), roundedShift(rows[1]), roundedShift(rows[2]), roundedShift(rows[3]));
#ifdef PACKED
  layers[0] = toWords(stackOf(2.0 * fragment.x));
  layers[1] = toWords(stackOf(2.0 * fragment.x + 1.0));
#else
  mat4 stack = stackOf(fragment.x);
  layers[0] = stack[0];
  layers[1] = stack[1];
  layers[2] = stack[2];
  layers[3] = stack[3];
#endif
}
