#version 300 es
// The third shear of `nearest`. It draws into the target, where a fragment is one pixel.
precision highp float;
precision highp int;

#include "alpha.glsl"
#include "line-shift.glsl"
#include "stack.glsl"
#include "target.glsl"

out vec4 color;

void main() {
  vec2 fragment = alignedFragment();
  fragment.x -= roundedShift(fragment.y - 0.5);
  color = convertAlpha(colorAt(abs(fragment - u_corner)));
}
