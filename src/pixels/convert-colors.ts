import { clamp } from '../plan/geometry/box.js';
import { encodeLight, mixingOf, PROFILES, type ColorProfile } from './color-profile.js';
import type { PatchReader } from './patch-reader.js';
import { srgbCurve } from './srgb.js';

/** Steps of the table from the square root of light to sRGB's curve, which is nearly a straight line. */
const ENCODING_STEPS = 1024;
let encodings: Float64Array | undefined;

/** Returns a function that converts RGBA values in place, where `full` is 255 or 65,535. */
export function colorConverter(
  from: ColorProfile,
  to: PredefinedColorSpace,
  full: number,
): (data: Uint8ClampedArray | Uint8Array | Uint16Array) => void {
  const [reds, greens, blues] = from.curves.map((curve) =>
    new Float32Array(full + 1).map((_, value) => curve(value / full)),
  );
  const mixing = Float64Array.from(mixingOf(from, PROFILES[to]).flat());
  // Both colour spaces have sRGB's curve. Its table takes longer to make than a small picture does to convert.
  encodings ??= new Float64Array(ENCODING_STEPS + 2).map((_, step) =>
    encodeLight(srgbCurve, (step / ENCODING_STEPS) ** 2),
  );
  const encoded = Float32Array.from(encodings, (value) => full * value);
  return (data) => {
    for (let i = 0; i < data.length; i += 4) {
      const [r, g, b] = [reds![data[i]!]!, greens![data[i + 1]!]!, blues![data[i + 2]!]!];
      for (let channel = 0, m = 0; channel < 3; channel++, m += 3) {
        const at = ENCODING_STEPS * Math.sqrt(clamp(mixing[m]! * r + mixing[m + 1]! * g + mixing[m + 2]! * b, 0, 1));
        const step = Math.floor(at);
        data[i + channel] = Math.round(encoded[step]! + (at - step) * (encoded[step + 1]! - encoded[step]!));
      }
    }
  };
}

/** Wraps a reader so that it converts colours. It does so in place, so the reader must make each patch anew. */
export function convertingReader(
  reader: PatchReader,
  from: ColorProfile,
  colorSpace: PredefinedColorSpace,
): PatchReader {
  const convert = colorConverter(from, colorSpace, 255);
  return {
    ...reader,
    encoding: { ...reader.encoding, colorSpace },
    halved: undefined,
    async read(box, memory) {
      const patch = await reader.read(box, memory);
      convert(patch.data as Uint8ClampedArray);
      return patch;
    },
  };
}
