import { inverseOf, multiply, product } from '../plan/filters/linear-system.js';
import { srgbCurve } from './srgb.js';

export type Rgb = readonly [r: number, g: number, b: number];

/** What stored values mean: a curve a channel, from 0…1 to linear light, and a matrix from that to XYZ under D50. */
export interface ColorProfile {
  curves: ((value: number) => number)[];
  toXyz: number[][];
}

const SRGB_CURVES = [srgbCurve, srgbCurve, srgbCurve];

export const PROFILES: Record<PredefinedColorSpace, ColorProfile> = {
  srgb: {
    curves: SRGB_CURVES,
    toXyz: [
      [0.436066, 0.385151, 0.143078],
      [0.222493, 0.716887, 0.06062],
      [0.013924, 0.097081, 0.714099],
    ],
  },
  'display-p3': {
    curves: SRGB_CURVES,
    toXyz: [
      [0.515146, 0.29201, 0.157139],
      [0.2412, 0.692223, 0.066577],
      [-0.00105, 0.041878, 0.784276],
    ],
  },
};

/** From the linear light of one profile to that of another. White stays white, though a file rounds its matrix. */
export function mixingOf(from: ColorProfile, to: ColorProfile): number[][] {
  return product(inverseOf(to.toXyz), from.toXyz).map((row) =>
    row.map((share) => share / (row[0]! + row[1]! + row[2]!)),
  );
}

/** The value that a rising curve takes to this much light, or the nearest that there is. */
export function encodeLight(curve: (value: number) => number, light: number): number {
  let value = 0;
  for (let step = 0.5; step > 1e-7; step /= 2) if (curve(value + step) <= light) value += step;
  return value;
}

/** The same colour in another profile, clipped to its gamut. 1 is full. */
export function convertColor(color: Rgb, from: ColorProfile, to: ColorProfile): Rgb {
  if (from === to) return color;
  const light = multiply(
    mixingOf(from, to),
    color.map((value, channel) => from.curves[channel]!(value)),
  );
  return light.map((each, channel) => Number(encodeLight(to.curves[channel]!, each).toFixed(6))) as unknown as Rgb;
}
