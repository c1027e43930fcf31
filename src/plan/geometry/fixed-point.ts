// Line shifts are whole multiples of 2⁻³⁰ px. Doubles hold them exactly, and so do the integers in
// shaders/common/line-shift.glsl, so that every GPU moves the same pixels as the CPU.

export const FIXED_ONE = 2 ** 30;

/** Rounds halves away from zero. Unlike with `Math.round`, the shifts of −θ round to the exact opposites of θ's. */
export function roundHalfAway(value: number): number {
  return value < 0 ? 0 - Math.round(-value) : Math.round(value);
}

/** The nearest multiple of 2⁻³⁰. */
export function quantize(value: number): number {
  return roundHalfAway(value * FIXED_ONE) / FIXED_ONE;
}
