import { depthOf, fullValue, hasAlpha } from '../pixels/pixels.js';
import type { Raster, Size } from '../types.js';

/** A picture's brightness, in its own units. */
export interface Grey extends Size {
  data: Float32Array;
  /** A difference of up to this much is rounding, such as the bands in a smooth shadow. */
  noise: number;
}

/** Below this share of visible pixels, a picture is taken to be ink with no paper. */
const MOST_INK = 0.4;

/** Samples enough to tell such things by. It is prime, so that it does not keep to a few columns. */
const SAMPLE_STEP = 61;

export function greyOf(raster: Raster): Grey {
  const { width, height, channels, data } = raster;
  const grey = new Float32Array(width * height);
  if (channels === 1) grey.set(data);
  else if (channels === 2) for (let i = 0; i < grey.length; i++) grey[i] = data[2 * i]!;
  else
    for (let i = 0, at = 0; i < grey.length; i++, at += channels)
      grey[i] = 0.3 * data[at]! + 0.59 * data[at + 1]! + 0.11 * data[at + 2]!;
  if (hasAlpha(raster)) layOnPaper(grey, raster);

  let brightest = 0;
  for (let i = 0; i < grey.length; i += SAMPLE_STEP)
    if (Number.isFinite(grey[i])) brightest = Math.max(brightest, Math.abs(grey[i]!));
  return { width, height, data: grey, noise: Math.max(brightest / 200, depthOf(raster) === 32 ? 0 : 1.25) };
}

/** The paper is white, unless the ink is. */
function layOnPaper(grey: Float32Array, raster: Raster): void {
  const { channels, data } = raster;
  const full = fullValue(raster);
  let [samples, cover, light] = [0, 0, 0];
  for (let i = 0; i < grey.length; i += SAMPLE_STEP, samples++) {
    const alpha = data[channels * (i + 1) - 1]! / full;
    cover += alpha;
    light += alpha * grey[i]!;
  }
  const paper = cover < MOST_INK * samples && light > (cover * full) / 2 ? 0 : full;
  for (let i = 0, at = channels - 1; i < grey.length; i++, at += channels)
    if (data[at] !== full) grey[i] = paper + (data[at]! / full) * (grey[i]! - paper);
}

/** The mean of each square of this side. */
export function reduced(grey: Grey, side: number): Grey {
  const [width, height] = [Math.floor(grey.width / side), Math.floor(grey.height / side)];
  const [from, data, share] = [grey.data, new Float32Array(width * height), 1 / side ** 2];
  for (let y = 0; y < height * side; y++) {
    for (let x = 0, at = y * grey.width, to = Math.floor(y / side) * width; x < width; x++) {
      let sum = 0;
      for (const end = at + side; at < end; at++) sum += from[at]!;
      data[to + x]! += sum * share;
    }
  }
  return { ...grey, width, height, data };
}
