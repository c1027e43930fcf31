import { fullValue } from '../pixels/pixels.js';
import { decodeSrgb } from '../pixels/srgb.js';
import { LEAST_WEIGHT } from '../plan/filters/kernels.js';
import { ALPHA_TOLERANCE, SLACK_ABOVE, SLACK_BELOW } from '../plan/filters/limiter.js';
import { rowLengthOf, RUN } from '../plan/filters/scaled-kernel.js';
import type { Raster } from '../types.js';
import { pixelFinisher } from './finish-pixel.js';
import { lanesOf, type LineKernels, type Workspace } from './line-kernels.js';

/** Taps are taken eight at a time, with their weights and samples in registers. */
const WINDOW = 8;

const TRANSPARENT = [0, 0, 0, 0] as const;

/** The reference, and the fallback where WebAssembly cannot run. */
export function plainWorkspace(): Workspace {
  let memory = new ArrayBuffer(0);
  return {
    reserve(bytes) {
      if (memory.byteLength < bytes) memory = new ArrayBuffer(bytes);
      return { memory, kernels: plainKernels(memory) };
    },
  };
}

/** With `hasMissing`, a value that is not finite is NaN, and spreads only where its weight is other than zero. */
export function plainKernels(memory: ArrayBuffer, hasMissing = false): LineKernels {
  const floats = new Float32Array(memory);
  const integers = new Int32Array(memory);
  const byDepth: Record<number, Raster['data']> = {
    8: new Uint8ClampedArray(memory),
    16: new Uint16Array(memory),
    32: floats,
  };

  /** Of `count` floats that lie `gap` apart, by weights that lie `weightGap` apart. These are indices. */
  const weighedSum = (weight: number, weightGap: number, from: number, gap: number, count: number): number => {
    let sum = 0;
    for (; count > 0; count--, weight += weightGap, from += gap) {
      if (!hasMissing || Math.abs(floats[weight]!) >= LEAST_WEIGHT) sum += floats[weight]! * floats[from]!;
    }
    return sum;
  };

  return {
    unpack(from, stride, count, channels, depth, curves, to) {
      const data = byDepth[depth]!;
      const bytes = depth / 8;
      const scale = 1 / fullValue({ data });
      const colors = channels > 2 ? 3 : 1;
      const lanes = lanesOf({ channels });
      for (
        let i = (from / bytes) | 0, o = to >> 2, step = (stride / bytes) | 0;
        count > 0;
        count--, i += step, o += lanes
      ) {
        const alpha = colors < channels ? data[i + colors]! * scale : 1;
        // Premultiplied, so that colour under zero alpha cannot bleed.
        for (let channel = 0; channel < colors; channel++) {
          const value = data[i + channel]! * scale;
          floats[o + channel] = alpha === 0 ? 0 : (curves ? decodeSrgb(value) : value) * alpha;
        }
        if (colors < lanes) floats[o + colors] = alpha;
        for (let lane = o; hasMissing && lane < o + lanes; lane++)
          if (!Number.isFinite(floats[lane])) floats[lane] = NaN;
      }
    },

    convolve(weights, taps, lobe, lobeTaps, from, count, lanes, to, stride) {
      for (let lane = 0; lane < lanes; lane++) {
        const [first, out] = [(from >> 2) + lane, (to >> 2) + lane];
        if (!hasMissing) slideWindow(floats, weights >> 2, taps, first, lanes, count, out, stride >> 2);
        else
          for (let n = 0; n < count; n++)
            floats[out + n * (stride >> 2)] = weighedSum(weights >> 2, 1, first + n * lanes, lanes, taps);
      }
      for (let n = 0; lobeTaps > 0 && n < count; n++)
        limit(floats, (to + n * stride) >> 2, (from >> 2) + (n + lobe) * lanes, lobeTaps, lanes);
    },

    resample(table, slack, position, step, pixel, from, count, lanes, to, stride) {
      const header = table >> 2;
      const [phases, window] = [integers[header + 2 * RUN]!, integers[header + 2 * RUN + 1]!];
      for (; count > 0; position += RUN * step, pixel = 0) {
        const whole = Math.floor(position);
        const row = header + 2 * RUN + 2 + Math.round((position - whole) * phases) * rowLengthOf(window);
        for (; pixel < RUN && count > 0; pixel++, count--, to += stride) {
          const start = integers[header + pixel]!;
          const taps = integers[header + RUN + pixel]! - start;
          const [weight, first] = [row + start * RUN + pixel, (from >> 2) + (whole + start) * lanes];
          if (lanes === 4 && !hasMissing) weighFourLanes(floats, weight, first, taps, to >> 2);
          else
            for (let lane = 0; lane < lanes; lane++)
              floats[(to >> 2) + lane] = weighedSum(weight, RUN, first + lane, lanes, taps);
          if (slack === 0) continue;
          const lobe = floats[row + window * RUN + pixel]! | 0;
          const lobeTaps = (floats[row + (window + 1) * RUN + pixel]! | 0) - lobe + 1;
          limit(floats, to >> 2, (from >> 2) + (whole + lobe) * lanes, lobeTaps, lanes, slack);
        }
      }
    },

    weighSix(outer, middle, inner, from, gap, step, count, to, stride) {
      const next = gap >> 2;
      for (; count > 0; count--, from += step, to += stride) {
        for (let lane = 0, i = from >> 2; lane < 4; lane++, i++)
          floats[(to >> 2) + lane] =
            outer * (floats[i]! + floats[i + 5 * next]!) +
            middle * (floats[i + next]! + floats[i + 4 * next]!) +
            inner * (floats[i + 2 * next]! + floats[i + 3 * next]!);
      }
    },

    weighSeven(weights, weightStep, from, gap, step, count, to, stride) {
      const tap = (i: number, n: number): number => floats[(weights >> 2) + n]! * floats[i + n * (gap >> 2)]!;
      for (; count > 0; count--, weights += weightStep, from += step, to += stride) {
        for (let lane = 0, i = from >> 2; lane < 4; lane++, i++)
          floats[(to >> 2) + lane] =
            tap(i, 0) + tap(i, 6) + (tap(i, 1) + tap(i, 5)) + (tap(i, 2) + tap(i, 4)) + tap(i, 3);
      }
    },

    gather(rowStarts, columnShifts, along, step, count, bytes, to, stride) {
      const units = bytes === 4 ? integers : byDepth[8 * bytes]!;
      const shift = bytes >> 1;
      for (let column = columnShifts >> 2; count > 0; count--, column++, along += step, to += stride) {
        units[to >> shift] = units[(integers[(rowStarts >> 2) - integers[column]!]! + along) >> shift]!;
      }
    },

    pack(from, count, channels, depth, curves, minAlpha, bias, to, stride) {
      const finish = pixelFinisher(floats, byDepth[depth]!, channels, curves !== 0, minAlpha, bias);
      const bytes = depth / 8;
      const lanes = lanesOf({ channels });
      for (
        let i = from >> 2, o = (to / bytes) | 0, step = (stride / bytes) | 0;
        count > 0;
        count--, i += lanes, o += step
      )
        finish(i, o, 1, TRANSPARENT);
    },
  };
}

/** The twin of shaders/smooth/limiter.glsl. It holds a pixel near the `taps` pixels from `lobe` on. These are indices. */
function limit(floats: Float32Array, pixel: number, lobe: number, taps: number, lanes: number, share = 1): void {
  let slack = lanes === 1 ? share : 0;
  // Alpha is last, and decides the slack of the colours.
  for (let lane = lanes - 1; lane >= 0; lane--) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = lobe + lane, end = i + taps * lanes; i < end; i += lanes) {
      // A missing value counts as zero, as it does on the GPU.
      const tap = floats[i] || 0;
      if (tap < least) least = tap;
      if (tap > most) most = tap;
    }
    least -= slack * SLACK_BELOW * Math.abs(least);
    most += slack * SLACK_ABOVE * Math.abs(most);
    const value = floats[pixel + lane]!;
    const held = (floats[pixel + lane] = value < least ? least : value > most ? most : value);
    if (lane === lanes - 1) slack = share * Math.max(1 - Math.abs(value - held || 0) / ALPHA_TOLERANCE, 0);
  }
}

/** One pixel of a scaling pass, whose lanes share each weight. These are indices. */
function weighFourLanes(floats: Float32Array, weight: number, from: number, taps: number, to: number): void {
  let red = 0,
    green = 0,
    blue = 0,
    alpha = 0;
  for (; taps > 0; taps--, weight += RUN, from += 4) {
    const share = floats[weight]!;
    red += share * floats[from]!;
    green += share * floats[from + 1]!;
    blue += share * floats[from + 2]!;
    alpha += share * floats[from + 3]!;
  }
  floats[to] = red;
  floats[to + 1] = green;
  floats[to + 2] = blue;
  floats[to + 3] = alpha;
}

/** Convolves one channel. These are indices. Four taps are taken as eight, with zeros either side. */
function slideWindow(
  floats: Float32Array,
  weights: number,
  taps: number,
  from: number,
  gap: number,
  count: number,
  to: number,
  step: number,
): void {
  const padding = Math.max(WINDOW - taps, 0) / 2;
  for (let tap = -padding; tap < taps; tap += WINDOW) {
    const weight = (n: number): number => (tap + n >= 0 && tap + n < taps ? floats[weights + tap + n]! : 0);
    const [w0, w1, w2, w3, w4, w5, w6, w7] = [
      weight(0),
      weight(1),
      weight(2),
      weight(3),
      weight(4),
      weight(5),
      weight(6),
      weight(7),
    ];
    let i = from + tap * gap;
    let a = floats[i]!,
      b = floats[(i += gap)]!,
      c = floats[(i += gap)]!,
      d = floats[(i += gap)]!;
    let e = floats[(i += gap)]!,
      f = floats[(i += gap)]!,
      g = floats[(i += gap)]!;
    for (let o = to, left = count; left > 0; left--, o += step) {
      const h = floats[(i += gap)]!;
      const sum = w0 * a + w1 * b + (w2 * c + w3 * d) + (w4 * e + w5 * f + (w6 * g + w7 * h));
      floats[o] = tap <= 0 ? sum : floats[o]! + sum;
      a = b;
      b = c;
      c = d;
      d = e;
      e = f;
      f = g;
      g = h;
    }
  }
}
