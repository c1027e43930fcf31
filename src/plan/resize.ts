import type { Point, Size } from '../types.js';
import type { Light } from './filters/filtering.js';
import { HALVING_WEIGHTS } from './filters/halving.js';
import type { Axis } from './geometry/axis.js';
import { clamp, clampBox, splitEvenly, type Box } from './geometry/box.js';
import { quantize } from './geometry/fixed-point.js';
import {
  chain,
  IDENTITY,
  invert,
  scaling,
  transform,
  translation,
  turnedAxes,
  type Matrix,
} from './geometry/matrix.js';
import { turnBeforeOf, type Layout } from './layout.js';
import { isUnscaled } from './stretch.js';

/**
 * A step that makes an ordinary picture of another size, for the shears to read in place of the source.
 * A smooth filter halves a picture until its shears can scale it the rest of the way. `nearest` picks whole pixels.
 */
export interface Resize {
  kind: 'halve' | 'pick';
  light: Light;
  input: Size;
  size: Size;
  /** Along each axis of the source. A halving may leave one at 1. */
  scale: Point;
  /** Where the input's corner lands. */
  corner: Point;
  /** The axis that will be flipped. Along it, the step is its own mirror image, which keeps the flip exact. */
  mirrored: Axis | undefined;
}

/** At this scale and below, a picture is halved. What is left for the shears is then at most 0.68. */
const HALVING_SCALE = 0.34;

/**
 * No shear runs along the columns of a skewed picture, so none can undo the blur of halving them. They are halved only at
 * scales where that blur is under half a percent: this one, over the root of the skew's tangent.
 */
const SKEWED_HALVING_SCALE = 0.05;

/** But they are always halved at this scale, which bounds the second shear's kernel. */
const LARGEST_STEP = 16;

/** The side of the input that one part of a step reads, at most. */
const PART_READS = 768;

/** Decides a pick that falls on the border between two pixels. */
const TIE = 1e-7;

const SIDES = { x: 'width', y: 'height' } as const;

function mirroredAxis(flip: Layout['flip']): Axis | undefined {
  return flip && (flip === 'horizontal' ? 'x' : 'y');
}

/** The halvings that leave the rest of a layout's stretch to the shears. */
export function halvingsOf(
  { source, stretch, flip, turnsBefore }: Pick<Layout, 'source' | 'stretch' | 'flip' | 'turnsBefore'>,
  light: Light,
): Resize[] {
  const tangent = Math.abs(stretch.skew / stretch.y);
  const yLimit = clamp(SKEWED_HALVING_SCALE / Math.sqrt(tangent), 1 / LARGEST_STEP, HALVING_SCALE);
  const count = (scale: number, limit: number): number => (scale > limit ? 0 : 1 + count(2 * scale, limit));
  const counts = turnedAxes({ x: count(stretch.x, HALVING_SCALE), y: count(stretch.y, yLimit) }, turnsBefore);

  const mirrored = mirroredAxis(flip);
  const halvings: Resize[] = [];
  for (let level = 0, input = source; level < Math.max(counts.x, counts.y); level++) {
    const scale = { x: level < counts.x ? 0.5 : 1, y: level < counts.y ? 0.5 : 1 };
    const size = { width: Math.ceil(input.width * scale.x), height: Math.ceil(input.height * scale.y) };
    const corner = { x: 0, y: 0 };
    if (mirrored) corner[mirrored] = size[SIDES[mirrored]] - input[SIDES[mirrored]] * scale[mirrored];
    halvings.push({ kind: 'halve', light, input, size, scale, corner, mirrored });
    input = size;
  }
  return halvings;
}

/** The picked pixels are centred, and lie within the scaled outline. */
export function picksOf({ source: input, stretch, flip, turnsBefore }: Layout, outline: Box): Resize[] {
  if (isUnscaled(stretch)) return [];
  const scale = turnedAxes(stretch, turnsBefore);
  const exact = { width: outline.width * scale.x, height: outline.height * scale.y };
  const side = (length: number): number => Math.max(1, Math.floor(length + TIE));
  const size = { width: side(exact.width), height: side(exact.height) };
  const corner = {
    x: (size.width - exact.width) / 2 - outline.x * scale.x,
    y: (size.height - exact.height) / 2 - outline.y * scale.y,
  };
  return [{ kind: 'pick', light: 'stored', input, size, scale, corner, mirrored: mirroredAxis(flip) }];
}

/** From the source's frame to that of the last step's picture. */
export function resizeMatrix(resizes: Resize[]): Matrix {
  return chain(IDENTITY, ...resizes.flatMap(({ scale, corner }) => [scaling(scale), translation(corner)]));
}

/** The same layout, as it goes on from the resized picture. */
export function layoutAfter(resizes: Resize[], layout: Layout): Layout {
  if (resizes.length === 0) return layout;
  const source = resizes[resizes.length - 1]!.size;
  const toResized = resizeMatrix(resizes);
  const turnBefore = turnBeforeOf(source, layout);
  const from = transform(chain(invert(layout.turnBefore), toResized, turnBefore), layout.from);
  const done = turnedAxes({ x: toResized[0], y: toResized[3] }, layout.turnsBefore);
  const { x, y, skew } = layout.stretch;
  return {
    ...layout,
    source,
    turnBefore,
    stretch: { x: x / done.x, y: y / done.y, skew: skew / done.y },
    from: { x: quantize(from.x), y: quantize(from.y) },
    matrix: chain(invert(toResized), layout.matrix),
  };
}

/** Tells apart the steps that can be taken from one picture. */
export function nameOf({ scale, mirrored, light }: Resize): string {
  return `${scale.x},${scale.y},${mirrored ?? ''},${light}`;
}

/** How often these steps halve each axis of the source. */
export function halvingCounts(resizes: Resize[]): Point {
  const count = (axis: Axis): number => resizes.filter(({ scale }) => scale[axis] < 1).length;
  return { x: count('x'), y: count('y') };
}

/** The input's column or row that a pick takes for this one. */
export function pickedIndex({ input, scale, corner, mirrored }: Resize, axis: Axis, index: number): number {
  const centre = (index + 0.5 - corner[axis]) / scale[axis];
  return clamp(Math.floor(centre + (axis === mirrored ? -TIE : TIE)), 0, input[SIDES[axis]] - 1);
}

/** How many of the input's columns or rows go into one. */
export function tapsOf({ kind, scale }: Resize, axis: Axis): number {
  return kind === 'halve' && scale[axis] < 1 ? HALVING_WEIGHTS.length : 1;
}

/** The first of the input's columns or rows that a halving weighs for this one. It may lie past the edge. */
export function firstHalvingTap({ corner, scale }: Resize, axis: Axis, index: number): number {
  return scale[axis] < 1 ? 2 * (index - corner[axis]) + 1 - HALVING_WEIGHTS.length / 2 : index;
}

/** The input that goes into a box of a step's picture. */
export function readsOf(resize: Resize, box: Box): Box {
  const firstRead = resize.kind === 'pick' ? pickedIndex : firstHalvingTap;
  const x = firstRead(resize, 'x', box.x);
  const y = firstRead(resize, 'y', box.y);
  const width = firstRead(resize, 'x', box.x + box.width - 1) + tapsOf(resize, 'x') - x;
  const height = firstRead(resize, 'y', box.y + box.height - 1) + tapsOf(resize, 'y') - y;
  return clampBox({ x, y, width, height }, resize.input);
}

/** Cuts a box of a step's picture into parts that each read a bounded piece of the input. */
export function partsOf({ scale }: Resize, box: Box): Box[] {
  const longest = (axis: Axis): number => Math.ceil(PART_READS * Math.min(scale[axis], 1));
  return splitEvenly(box, { width: longest('x'), height: longest('y') });
}
