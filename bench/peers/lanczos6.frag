#version 300 es
// 6×6 Lanczos in one pass: unrolled, with 12 separable weights a pixel.
precision highp float;
precision highp int;

uniform highp sampler2D u_source;
uniform vec2 u_size;

in vec2 position;
out vec4 color;

const float PI = 3.14159265;
const vec3 NEAR = vec3(-2, -1, 0);
const vec3 FAR = vec3(1, 2, 3);

// As in lanczos.frag. Three taps on, both sines have changed their sign, so their product is the same.
void weigh(float fraction, out vec3 near, out vec3 far) {
  fraction = clamp(fraction, 1e-4, 1.0 - 1e-4);
  vec3 window = vec3(1, -1, 1) * sin((NEAR - fraction) * (PI / 3.0));
  near = window / ((NEAR - fraction) * (NEAR - fraction));
  far = window / ((FAR - fraction) * (FAR - fraction));
  float scale = 1.0 / dot(near + far, vec3(1.0));
  near *= scale;
  far *= scale;
}

mat3x4 readThree(ivec3 xs, int y) {
  return mat3x4(texelFetch(u_source, ivec2(xs.x, y), 0), texelFetch(u_source, ivec2(xs.y, y), 0), texelFetch(u_source, ivec2(xs.z, y), 0));
}

void main() {
  vec2 corner = floor(position - 0.5);
  vec3 nearX, farX, nearY, farY;
  weigh(position.x - 0.5 - corner.x, nearX, farX);
  weigh(position.y - 0.5 - corner.y, nearY, farY);

  ivec3 left = ivec3(clamp(corner.x + NEAR, 0.0, u_size.x - 1.0));
  ivec3 right = ivec3(clamp(corner.x + FAR, 0.0, u_size.x - 1.0));
  ivec3 top = ivec3(clamp(corner.y + NEAR, 0.0, u_size.y - 1.0));
  ivec3 bottom = ivec3(clamp(corner.y + FAR, 0.0, u_size.y - 1.0));

#define ROW(y) (readThree(left, y) * nearX + readThree(right, y) * farX)
  color = mat3x4(ROW(top.x), ROW(top.y), ROW(top.z)) * nearY + mat3x4(ROW(bottom.x), ROW(bottom.y), ROW(bottom.z)) * farY;
}
