#version 300 es
// Nearest or bilinear, as the sampler has it.
precision highp float;

uniform sampler2D u_source;
uniform vec2 u_size;

in vec2 position;
out vec4 color;

void main() {
  color = texture(u_source, position / u_size);
}
