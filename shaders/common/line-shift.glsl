// How far a shear moves one line: start + factor · line. The factor is α or β, in fixed point.
//
// A float product rounds differently from one GPU to the next, so the fraction is worked out in fixed point.
// That product wraps around, which loses only whole pixels. A float, less the exact fraction, gives those to
// within 1/32 px at worst, and reads aim at pixel centres, so every GPU reads the same pixel.

uniform float u_start;        // The shift of line 0,
uniform uint u_startFraction; // and its fraction in fixed point.

const int FRACTION_BITS = 30;
const uint ONE_PIXEL = 1u << FRACTION_BITS;

float toPixels(int fixedPoint) { return float(fixedPoint) * (1.0 / float(ONE_PIXEL)); }

#ifdef SKEWS
  uniform float u_wholeFactor; // A skew can take a factor past the ±2 of fixed point. These are its whole pixels.
#else
  const float u_wholeFactor = 0.0;
#endif

float roughShift(int factor, float line) { return u_start + (toPixels(factor) + u_wholeFactor) * line; }

// The fraction of the shift plus `bias`.
int exactFraction(int factor, float line, uint bias) {
  return int((u_startFraction + uint(factor) * uint(int(line)) + bias) & (ONE_PIXEL - 1u));
}

// Halves round away from zero, so that −θ undoes each shift of θ.
float roundedShift(int factor, float line) {
  float shift = roughShift(factor, line);
  return shift + 0.5 - toPixels(exactFraction(factor, line, ONE_PIXEL / 2u - uint(shift < 0.0)));
}
