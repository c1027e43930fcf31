#version 300 es
// The first shear of `nearest`, x += α·y: each row of the source moves by whole pixels.
precision highp float;
precision highp int;

#define SKEWS
#include "../common/line-shift.glsl"
#include "../common/source.glsl"

uniform int u_alpha;       // In fixed point.
uniform vec2 u_firstRead;  // The centre of the pixel that goes to (0, 0) when its row is not shifted.
uniform float u_overscan;  // How far past the source's edges the picture goes on. Further out is background.
uniform vec4 u_background; // With the source's kind of alpha.

vec4 read(mat3x2 mapping, float x, float y) {
  vec2 centre = u_firstRead + vec2(x, y);
  vec2 beyond = max(-centre, centre - u_size);
  vec4 color = readSource(columnAt(mapping, centre.x), rowAt(mapping, centre.y));
  return mix(color, u_background, bvec4(max(beyond.x, beyond.y) > u_overscan));
}

#ifdef PACKED
  layout(location = 0) out uvec4 layers[2];

  // See stacks.glsl.
  uint toWord(vec4 color) {
    uvec4 bytes = uvec4(ivec4(clamp(color, 0.0, 1.0) * 255.0 + 0.5));
    return bytes.r + bytes.g * 0x100u + bytes.b * 0x10000u + bytes.a * 0x1000000u;
  }

  uvec4 readStack(mat3x2 mapping, vec4 columns, vec4 rows) {
    return uvec4(
      toWord(read(mapping, columns[0], rows[0])),
      toWord(read(mapping, columns[1], rows[1])),
      toWord(read(mapping, columns[2], rows[2])),
      toWord(read(mapping, columns[3], rows[3]))
    );
  }

  void main() {
    vec2 corner = floor(gl_FragCoord.xy) * vec2(2, 4);
    vec4 rows = corner.y + vec4(0, 1, 2, 3);
    vec4 shifts = vec4(
      roundedShift(u_alpha, rows[0]),
      roundedShift(u_alpha, rows[1]),
      roundedShift(u_alpha, rows[2]),
      roundedShift(u_alpha, rows[3])
    );
    mat3x2 mapping = sourceMapping();
    layers[0] = readStack(mapping, corner.x - shifts, rows);
    layers[1] = readStack(mapping, corner.x - shifts + 1.0, rows);
  }
#else
  out vec4 color;

  void main() {
    vec2 pixel = floor(gl_FragCoord.xy);
    color = read(sourceMapping(), pixel.x - roundedShift(u_alpha, pixel.y), pixel.y);
  }
#endif
