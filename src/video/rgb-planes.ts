import { PatchMemory } from '../pixels/patch-memory.js';
import type { Patch } from '../pixels/patch.js';
import type { Color } from '../plan/edges.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { yieldWhenDue } from '../platform/timing.js';
import { isRgb } from '../sources/video-frame.js';
import { frameOf, planarFormatOf, planesIn, samplingOf, type Planes } from './planes.js';
import { shownPixels } from './shown-pixels.js';
import { BT_709, lumaSharesOf, samplesOf } from './yuv.js';

/** What a sample is at black, and what a level of red, of green and of blue adds to it. */
type Weights = [black: number, red: number, green: number, blue: number];

/** Makes BT.709 planes of what a frame shows on black. A picture that is to be enlarged `keepsChroma` at its full size. */
export async function planesFromRgb(frame: VideoFrame, keepsChroma: boolean, memory: PatchMemory): Promise<Planes> {
  const format = planarFormatOf('I420')!;
  const sampling = keepsChroma ? { x: 1, y: 1 } : format.sampling;
  const pixels = shownPixels(frame, true);
  const planes = planesIn(memory, pixels, { ...format, sampling });
  const corrected = blueCorrectionFor(frame);
  for (const [n, plane] of planes.entries()) {
    const sampleOf = (color: Color): number => samplesOf(corrected(color), BT_709, 8)[n]!;
    const black = sampleOf([0, 0, 0, 1]);
    const [red, green, blue] = [sampleOf([1, 0, 0, 1]), sampleOf([0, 1, 0, 1]), sampleOf([0, 0, 1, 1])];
    await yieldWhenDue();
    weigh(
      pixels,
      [black, (red - black) / 255, (green - black) / 255, (blue - black) / 255],
      samplingOf(n, sampling).x,
      plane,
    );
  }
  return { planes, format, sampling, colorSpace: BT_709, toShown: IDENTITY };
}

/** Each sample is made from the mean of a square of pixels, whose side is 1 or 2. */
function weigh({ width, height, data }: Patch, weights: Weights, side: number, plane: Patch): void {
  const [black, red, green, blue] = weights;
  const pixels = new Int32Array(data.buffer);
  const samples = plane.data;
  const levelOf = (rgba: number): number =>
    red * (rgba & 255) + green * ((rgba >> 8) & 255) + blue * ((rgba >> 16) & 255);
  if (side === 1) {
    for (let i = 0; i < samples.length; i++) samples[i] = black + levelOf(pixels[i]!);
    return;
  }
  for (let y = 0, i = 0; y < height; y += 2) {
    const [upper, lower] = [y * width, Math.min(y + 1, height - 1) * width];
    for (let x = 0; x < width; x += 2, i++) {
      const next = Math.min(x + 1, width - 1);
      const left = levelOf(pixels[upper + x]!) + levelOf(pixels[lower + x]!);
      samples[i] = black + (left + levelOf(pixels[upper + next]!) + levelOf(pixels[lower + next]!)) / 4;
    }
  }
}

/**
 * Firefox decodes to RGB, and leaves the planes' tags on the frame. Its conversion caps the weight of chroma in blue, which puts
 * that up to 13 levels too near to the luma. This undoes it, so that the error is not saved.
 */
function blueCorrectionFor(frame: VideoFrame): (color: Color) => Color {
  const { matrix, fullRange } = frame.colorSpace;
  if (!isRgb(frame) || !matrix || matrix === 'rgb') return (color) => color;
  const tags = { ...BT_709, matrix, fullRange };
  const [gain, [red, green, blue]] = [blueGainOf(tags), lumaSharesOf(tags)];
  // The true blue lies `gain` times as far from the luma, of which it is a part itself.
  return ([r, g, b, a]) => [r, g, (gain * b + (1 - gain) * (red * r + green * g)) / (1 - (1 - gain) * blue), a];
}

const blueGains = new Map<string, number>();

/** By how much the browser's own conversion of such planes falls short in blue. */
function blueGainOf(colorSpace: VideoColorSpaceInit): number {
  const key = `${colorSpace.matrix} ${colorSpace.fullRange}`;
  if (!blueGains.has(key)) {
    const format = planarFormatOf('I420')!;
    const planes = planesIn(new PatchMemory(), { width: 2, height: 2 }, format);
    samplesOf([0.9, 0.9, 0.1, 1], colorSpace, 8).forEach((sample, n) => planes[n]!.data.fill(sample));
    const probe = frameOf(planes, format, { colorSpace });
    const { data } = shownPixels(probe);
    probe.close();
    const gain = (0.8 * 255) / (data[0]! - data[2]!);
    // Less than this is rounding.
    blueGains.set(key, gain > 1.02 ? gain : 1);
  }
  return blueGains.get(key)!;
}
