// How much of a pixel the picture's parallelogram covers: exact along its edges, and close at its corners.

uniform vec4 u_wide;   // For each edge, the larger and
uniform vec4 u_narrow; // the smaller term of its unit normal, so that 0 < narrow ≤ wide.

// `depths` are how far the pixel's centre is inside the left, right, top and bottom edges.
// Seen along an edge, a square pixel is a trapezoid with ramps `narrow` wide, and this takes its integral.
float coverage(vec4 depths) {
  vec4 overhang = max(0.5 * (u_wide + u_narrow) - abs(depths), 0.0);
  vec4 ramp = min(overhang, u_narrow);
  vec4 smallerPart = (overhang - ramp + ramp * ramp * (0.5 / u_narrow)) * (1.0 / u_wide);
  vec4 outside = mix(1.0 - smallerPart, smallerPart, greaterThan(depths, vec4(0.0)));
  return (1.0 - outside.x - outside.y) * (1.0 - outside.z - outside.w);
}
