#version 300 es
// Draws the rotated rectangle and nothing more, so that a peer shades no background.

uniform mat3 u_toClip;
uniform vec2 u_size;

out vec2 position; // In source pixels.

void main() {
  position = vec2(gl_VertexID & 1, gl_VertexID >> 1) * u_size;
  gl_Position = vec4((u_toClip * vec3(position, 1.0)).xy, 0.0, 1.0);
}
