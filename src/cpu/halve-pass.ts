import { pastePatch, type Patch } from '../pixels/patch.js';
import { depthOf, hasAlpha } from '../pixels/pixels.js';
import {
  EVEN_TAPS,
  HALVING_BIAS,
  HALVING_SUM,
  HALVING_WEIGHTS,
  ODD_TAPS,
  writeOddWeights,
} from '../plan/filters/halving.js';
import { byAxis, SIDES, type Axis } from '../plan/geometry/axis.js';
import { splitEvenly, type Box } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { halvesOneAxis } from '../plan/halvings.js';
import { halvingTaps, halvingTapsOf, type Halving } from '../plan/resize.js';
import { minVisibleAlpha } from '../plan/rotation.js';
import type { Point } from '../types.js';
import { HALVING_ONE, type ByteKernels } from './byte-kernels.js';
import { lanesOf, type Workspace } from './line-kernels.js';
import { addressesOf, stageForFilter, toFloats, type FilterStaging } from './staging.js';

// The CPU's twin of shaders/smooth/halve.frag.

/**
 * The most of a halved picture that is made at once. It bounds the workspace, and keeps the rows that are weighed
 * together in cache.
 */
const BLOCK = { width: 384, height: 192 };

/** Each pixel has room for this many weights, so that they come in pairs. */
const WEIGHTS = 8;

/** How many rows are held as floats. When they run out, those that are still needed move back to the start. */
const HELD_ROWS = 32;

const EVEN_WEIGHTS = /* @__PURE__ */ HALVING_WEIGHTS.map((weight) => weight / HALVING_SUM);

type BlockStaging = FilterStaging<'rows' | 'row' | 'halved' | Axis>;

/** Writes a box of the halved picture, from a patch that holds what the box reads. */
export function halve(halving: Halving, source: Patch, target: Patch, box: Box, workspace: Workspace): void {
  const taps = byAxis((axis) => halvingTaps(halving, axis));
  const { floats, shorts } = weightsOf(halving);
  for (const block of splitEvenly(box, BLOCK)) {
    const reads = halvingTapsOf(halving, block);
    const pitch = 4 * lanesOf(source) * reads.width;
    const staging = stageForFilter(
      halving.light,
      workspace,
      source,
      reads,
      block,
      {
        rows: pitch * HELD_ROWS,
        row: pitch,
        halved: pitch,
        x: 4 * WEIGHTS * block.width,
        y: 4 * WEIGHTS * block.height,
      },
      { size: halving.input, wrap: halving.wrap },
    );
    const { memory, at, input, byteKernels } = staging;
    const inIntegers = byteKernels && !halvesOneAxis(halving) && needsNoPremultiplying(input, byteKernels);
    for (const axis of ['x', 'y'] as const) {
      const first = WEIGHTS * block[axis];
      const weights = (inIntegers ? shorts : floats)[axis].subarray(first, first + WEIGHTS * block[SIDES[axis]]);
      new (inIntegers ? Int16Array : Float32Array)(memory, at[axis]).set(weights);
    }
    if (inIntegers) halveBytes(taps, staging, byteKernels);
    else halveFloats(taps, staging);
    pastePatch(target, staging.output);
  }
}

function needsNoPremultiplying(bytes: Patch, kernels: ByteKernels): boolean {
  return (
    !hasAlpha(bytes) || (bytes.channels === 4 && kernels.isOpaque(bytes.data.byteOffset, bytes.width * bytes.height))
  );
}

/** For each column and each row of a halved picture. */
interface Weights {
  floats: Record<Axis, Float32Array>;
  shorts: Record<Axis, Int16Array>;
}

/** A picture is halved in many parts, which share these. */
const knownWeights = /* @__PURE__ */ new WeakMap<Halving, Weights>();

function weightsOf(halving: Halving): Weights {
  if (!knownWeights.has(halving)) {
    const floats = { x: weightsAlong(halving, 'x'), y: weightsAlong(halving, 'y') };
    knownWeights.set(halving, { floats, shorts: { x: asShorts(floats.x), y: asShorts(floats.y) } });
  }
  return knownWeights.get(halving)!;
}

function weightsAlong(halving: Halving, axis: Axis): Float32Array {
  const [count, isOdd] = [halving.size[SIDES[axis]], halvingTaps(halving, axis) === ODD_TAPS];
  const weights = new Float32Array(WEIGHTS * count);
  for (let n = 0; n < count; n++) {
    if (isOdd) writeOddWeights(n, count, weights, WEIGHTS * n);
    else for (let tap = 0; tap < EVEN_TAPS; tap++) weights[WEIGHTS * n + tap] = EVEN_WEIGHTS[tap]!;
  }
  return weights;
}

/** The middle tap takes up the rounding, so that a mirrored picture rounds alike. */
function asShorts(weights: Float32Array): Int16Array {
  const shorts = new Int16Array(weights.length);
  for (let first = 0; first < weights.length; first += WEIGHTS) {
    let left = HALVING_ONE;
    for (let i = first; i < first + WEIGHTS; i++) left -= shorts[i] = Math.round(weights[i]! * HALVING_ONE);
    shorts[first + (ODD_TAPS >> 1)]! += left;
  }
  return shorts;
}

function halveBytes(taps: Point, { at, input, output }: BlockStaging, kernels: ByteKernels): void {
  const { channels, width, height } = output;
  const gap = channels * input.width;
  for (let y = 0; y < height; y++) {
    kernels.halveDown(at.y + 2 * WEIGHTS * y, taps.y, input.data.byteOffset + 2 * y * gap, gap, gap, at.row);
    kernels.halveAcross(at.x, taps.x, at.row, channels, width, output.data.byteOffset + y * channels * width);
  }
}

function halveFloats(taps: Point, staging: BlockStaging): void {
  const { kernels, at, input, output, curves } = staging;
  const { channels, width, height } = output;
  const pixelBytes = 4 * lanesOf(input);
  const pitch = pixelBytes * input.width;
  const [outer, middle, inner] = EVEN_WEIGHTS as [number, number, number];
  const rowsFrom = unpackedRows(staging, taps.y);
  const { stepX, stepY } = addressesOf(output, IDENTITY);
  const [depth, vectors] = [depthOf(output), Math.ceil(pitch / 16)];

  for (let y = 0; y < height; y++) {
    const rows = rowsFrom(taps.y === 1 ? y : 2 * y);
    if (taps.y === EVEN_TAPS) kernels.weighSix(outer, middle, inner, rows, pitch, 16, vectors, at.row, 16);
    if (taps.y === ODD_TAPS) kernels.weighSeven(at.y + 4 * WEIGHTS * y, 0, rows, pitch, 16, vectors, at.row, 16);
    const row = taps.y === 1 ? rows : at.row;
    if (taps.x === EVEN_TAPS)
      kernels.weighSix(outer, middle, inner, row, pixelBytes, 2 * pixelBytes, width, at.halved, pixelBytes);
    if (taps.x === ODD_TAPS)
      kernels.weighSeven(at.x, 4 * WEIGHTS, row, pixelBytes, 2 * pixelBytes, width, at.halved, pixelBytes);
    const [halved, to] = [taps.x === 1 ? row : at.halved, output.data.byteOffset + y * stepY];
    kernels.pack(halved, width, channels, depth, curves, minVisibleAlpha(depth > 8), HALVING_BIAS, to, stepX);
  }
}

/** Returns a function that gives the address of `count` of the input's rows as floats, from a `first` that rises from call to call. */
function unpackedRows(staging: BlockStaging, count: number): (first: number) => number {
  const { memory, at, input } = staging;
  const { pixelBytes, unpack } = toFloats(staging);
  const pitch = pixelBytes * input.width;
  const { stepX, stepY } = addressesOf(input, IDENTITY);
  let [top, end] = [0, 0];
  return (first) => {
    if (first + count > top + HELD_ROWS) {
      new Uint8Array(memory, at.rows).copyWithin(0, (first - top) * pitch, (end - top) * pitch);
      top = first;
    }
    for (; end < first + count; end++)
      unpack(input.data.byteOffset + end * stepY, stepX, input.width, at.rows + (end - top) * pitch);
    return at.rows + (first - top) * pitch;
  };
}
