#version 300 es
// 8×8 Lanczos in one pass: unrolled, with 16 separable weights a pixel.
precision highp float;
precision highp int;

uniform highp sampler2D u_source;
uniform vec2 u_size;

in vec2 position;
out vec4 color;

const float PI = 3.14159265;
const vec4 NEAR = vec4(-3, -2, -1, 0);
const vec4 FAR = vec4(1, 2, 3, 4);

// sin πd is the same for all eight taps but for its sign, so it drops out when the weights are normalized,
// and sin(πd/4) changes only its sign four taps on.
void weigh(float fraction, out vec4 near, out vec4 far) {
  fraction = clamp(fraction, 1e-4, 1.0 - 1e-4);
  vec4 window = vec4(1, -1, 1, -1) * sin((NEAR - fraction) * (PI / 4.0));
  near = window / ((NEAR - fraction) * (NEAR - fraction));
  far = -window / ((FAR - fraction) * (FAR - fraction));
  float scale = 1.0 / dot(near + far, vec4(1.0));
  near *= scale;
  far *= scale;
}

vec4 read(int x, int y) {
  return texelFetch(u_source, ivec2(x, y), 0);
}

mat4 readFour(ivec4 xs, int y) {
  return mat4(read(xs.x, y), read(xs.y, y), read(xs.z, y), read(xs.w, y));
}

void main() {
  vec2 corner = floor(position - 0.5);
  vec4 nearX, farX, nearY, farY;
  weigh(position.x - 0.5 - corner.x, nearX, farX);
  weigh(position.y - 0.5 - corner.y, nearY, farY);

  ivec4 left = ivec4(clamp(corner.x + NEAR, 0.0, u_size.x - 1.0));
  ivec4 right = ivec4(clamp(corner.x + FAR, 0.0, u_size.x - 1.0));
  ivec4 top = ivec4(clamp(corner.y + NEAR, 0.0, u_size.y - 1.0));
  ivec4 bottom = ivec4(clamp(corner.y + FAR, 0.0, u_size.y - 1.0));

#define ROW(y) (readFour(left, y) * nearX + readFour(right, y) * farX)
  color = mat4(ROW(top.x), ROW(top.y), ROW(top.z), ROW(top.w)) * nearY;
  color += mat4(ROW(bottom.x), ROW(bottom.y), ROW(bottom.z), ROW(bottom.w)) * farY;
}
