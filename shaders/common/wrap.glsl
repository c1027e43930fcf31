// Takes a pixel's centre into a picture with this side. Past its edges the picture is MIRRORED, or else its edge pixels repeat.

float wrapped(float centre, float side) {
#ifdef MIRRORED
  centre = side - abs(side - mod(centre, 2.0 * side));
#endif
  return clamp(centre, 0.5, side - 0.5);
}
