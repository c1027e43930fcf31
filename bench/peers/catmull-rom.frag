#version 300 es
// Catmull-Rom in one pass, with 16 reads.
precision highp float;
precision highp int;

uniform highp sampler2D u_source;
uniform vec2 u_size;

in vec2 position;
out vec4 color;

const vec4 TAPS = vec4(-1, 0, 1, 2);

vec4 weigh(float t) {
  return ((vec4(-0.5, 1.5, -1.5, 0.5) * t + vec4(1, -2.5, 2, -0.5)) * t + vec4(-0.5, 0, 0.5, 0)) * t + vec4(0, 1, 0, 0);
}

void main() {
  vec2 corner = floor(position - 0.5);
  vec4 across = weigh(position.x - 0.5 - corner.x);
  ivec4 xs = ivec4(clamp(corner.x + TAPS, 0.0, u_size.x - 1.0));
  ivec4 ys = ivec4(clamp(corner.y + TAPS, 0.0, u_size.y - 1.0));

#define AT(x, y) texelFetch(u_source, ivec2(x, y), 0)
#define ROW(row) (mat4(AT(xs[0], row), AT(xs[1], row), AT(xs[2], row), AT(xs[3], row)) * across)
  color = mat4(ROW(ys.x), ROW(ys.y), ROW(ys.z), ROW(ys.w)) * weigh(position.y - 0.5 - corner.y);
}
