// How far a shear moves one line: start + factor · line, in fixed point with 30 fraction bits.
// Integers, because a float product rounds differently from one GPU to the next.

uniform int u_factor;  // α in the first and third pass, β in the second.
uniform ivec2 u_start; // The shift of line 0: whole pixels, and fraction.

const int FRACTION_BITS = 30;
const int HALF_PIXEL = 1 << (FRACTION_BITS - 1);

struct Shift {
  int whole; // Rounded down.
  int fraction;
};

// The product needs up to 45 bits, so it is made in halves of 15.
Shift lineShift(int line) {
  int low = (u_factor & 0x7fff) * line + (u_start.y & 0x7fff);
  int high = (u_factor >> 15) * line + (u_start.y >> 15) + (low >> 15);
  return Shift(u_start.x + (high >> 15), (high & 0x7fff) << 15 | (low & 0x7fff));
}

// Halves round away from zero, so that −θ undoes each shift of θ.
int roundShift(Shift shift) {
  return shift.whole + int(shift.fraction + int(shift.whole >= 0) > HALF_PIXEL);
}
