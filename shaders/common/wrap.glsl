// Takes a pixel's centre into a picture with this side. Past its edges the picture is MIRRORED, or else its edge pixels repeat.

float wrapped(float centre, float side) {
#ifdef MIRRORED
  centre = side - abs(side - mod(centre, 2.0 * side));
#endif
  return clamp(centre, 0.5, side - 0.5);
}

// The same along both axes. `bounds` are the picture's corner and size.
vec2 wrappedInto(vec4 bounds, vec2 centre) {
  return bounds.xy + vec2(wrapped(centre.x - bounds.x, bounds.z), wrapped(centre.y - bounds.y, bounds.w));
}
