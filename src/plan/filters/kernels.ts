import type { Filter } from '../../types.js';
import type { Curve } from './curve.js';
import { leastSquaresFilter } from './least-squares.js';

/** The smooth filters that are one kernel. `finest` has one for each pass: see fine-grid.ts. */
type KernelName = Exclude<Filter, 'nearest' | 'finest'>;

/** A shift's fraction is rounded to this many steps, which misplaces a line by at most 1/2048 px. */
export const PHASE_BITS = 10;
export const PHASES = 2 ** PHASE_BITS;

/** The GPU takes taps four at a time, as that is one texel of weights, and up to 16 in all. */
const TAP_BLOCK = 4;

interface Definition {
  taps: number;
  /** Makes the function from the taps' signed distances to their weights, which need not sum to 1. */
  design(taps: number): (distances: number[]) => number[];
  /** To widen in its place, for a design that is only good at whole pixels apart. */
  widens?: Curve;
}

function fromCurve(curve: (distance: number, radius: number) => number): Definition['design'] {
  return (taps) => (distances) => distances.map((d) => (Math.abs(d) < taps / 2 ? curve(Math.abs(d), taps / 2) : 0));
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

function catmullRom(d: number): number {
  return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2;
}

export const SINC_RADIUS = 8;

/**
 * A sinc under a window that is nearly Kaiser's. Its gain is a half at `cutoff`, a share of Nyquist, and it falls from 1 to 0
 * within 0.18 either side of that.
 */
export function windowedSinc(cutoff: number): Curve {
  return (d) =>
    Math.abs(d) < SINC_RADIUS
      ? cutoff * sinc(cutoff * d) * Math.exp(4.5 * (Math.sqrt(1 - (d / SINC_RADIUS) ** 2) - 1))
      : 0;
}

/** A downscale then stops all from 1.13 of Nyquist, which is each axis's share of a diagonal wave at 1.6. */
export const REDUCING_CUTOFF = 0.95;

/** How far a filter has changed to its form for downscales. It fades in, so that a zoom has no jump at a scale of 1. */
export function reducingShare(step: number): number {
  return Math.min(10 * Math.max(step - 1, 0), 1);
}

const DEFINITIONS: Record<KernelName, Definition> = {
  linear: { taps: 2, design: fromCurve((d) => 1 - d) },
  cubic: { taps: 4, design: fromCurve(catmullRom) },
  lanczos: { taps: 8, design: fromCurve((d, radius) => sinc(d) * sinc(d / radius)) },
  sinc: {
    taps: 16,
    design: (taps) => leastSquaresFilter(taps, 0.9 * Math.PI),
    widens: /* @__PURE__ */ windowedSinc(REDUCING_CUTOFF),
  },
};

/**
 * A filter as the table that both the CPU and the GPU read. To shift a line by `whole + phase / PHASES`:
 *
 *     output[p] = Σ weights[phase · taps + k] · input[p − whole − taps/2 + k]
 */
export interface Kernel {
  /** The filter's taps, padded with zero weights to whole blocks. */
  taps: number;
  /** How far from a pixel its last weight that is not padding lies. */
  radius: number;
  widens: Curve | undefined;
  /**
   * How many of the taps nearest to a pixel bound it in linear light. A kernel that also sharpens changes a pixel that it does
   * not shift, so it needs that pixel's neighbours on both sides.
   */
  lobeTaps: 2 | 3;
  /** `PHASES + 1` rows that each sum to 1. The last saves a carry when a fraction rounds up. */
  weights: Float32Array;
}

const kernels = new Map<KernelName, Kernel>();

export function kernelOf(filter: KernelName): Kernel {
  if (!kernels.has(filter)) kernels.set(filter, tabulate(DEFINITIONS[filter]));
  return kernels.get(filter)!;
}

function tabulate(definition: Definition): Kernel {
  const taps = TAP_BLOCK * Math.ceil(definition.taps / TAP_BLOCK);
  const weigh = definition.design(definition.taps);
  const weights = new Float32Array((PHASES + 1) * taps);
  for (let phase = 0; phase <= PHASES; phase++) {
    const row = weigh(Array.from({ length: taps }, (_, k) => k - taps / 2 + phase / PHASES));
    const sum = row.reduce((total, weight) => total + weight);
    row.forEach((weight, k) => (weights[phase * taps + k] = weight / sum));
  }
  return { taps, radius: definition.taps / 2, widens: definition.widens, lobeTaps: 2, weights };
}

/** The first of a kernel's `lobeTaps`. */
export function firstLobeTap({ taps, lobeTaps }: Kernel, phase: number): number {
  return taps / 2 - (lobeTaps === 3 && phase >= PHASES / 2 ? 2 : 1);
}

/** A kernel's table, read as one continuous curve. */
export function curveOf({ taps, radius, weights }: Kernel): Curve {
  return (distance) => {
    if (Math.abs(distance) >= radius) return 0;
    const tap = Math.floor(distance + taps / 2);
    const phase = (distance + taps / 2 - tap) * PHASES;
    const index = Math.floor(phase) * taps + tap;
    return weights[index]! + (phase % 1) * (weights[index + taps]! - weights[index]!);
  };
}

/** A weight below this is a zero that rounding has missed, and does not spread a NaN. */
export const LEAST_WEIGHT = 1e-8;
