// sRGB's transfer curve. 1 is full on both sides.

/** From a stored value to linear light. */
export function srgbCurve(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function inverseSrgbCurve(light: number): number {
  return light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
}

/** A multiple of 255, so that every byte has an entry of its own. Between entries, a 16-bit value still comes back exactly. */
const STEPS = 16 * 255;

/** The length of each table. The spare entry lets full be interpolated like any other value. */
const ENTRIES = STEPS + 2;

let tables: Float32Array | undefined;

/** The table that decodes, and then the one that encodes. That one goes by the root of the light, where the curve is gentle. */
export function srgbTables(): Float32Array {
  return (tables ??= Float32Array.from({ length: 2 * ENTRIES }, (_, i) =>
    i < ENTRIES ? srgbCurve(i / STEPS) : inverseSrgbCurve(((i - ENTRIES) / STEPS) ** 2),
  ));
}

function interpolate(table: number, share: number): number {
  const values = srgbTables();
  const position = share * STEPS;
  const step = position | 0;
  const below = values[table + step]!;
  return below + (position - step) * (values[table + step + 1]! - below);
}

/** `srgbCurve` by its table, for values from 0 to 1. */
export function decodeSrgb(value: number): number {
  return interpolate(0, value);
}

/** `inverseSrgbCurve` by its table. It clamps the light. */
export function encodeSrgb(light: number): number {
  return interpolate(ENTRIES, light > 0 ? Math.sqrt(Math.min(light, 1)) : 0);
}
