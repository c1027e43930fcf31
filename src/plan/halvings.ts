import type { Point, Size } from '../types.js';
import type { Edges } from './edges.js';
import type { Light } from './filters/filtering.js';
import type { Axis } from './geometry/axis.js';
import { clamp } from './geometry/box.js';
import { turnedAxes } from './geometry/matrix.js';
import type { Layout } from './layout.js';
import type { Halving } from './resize.js';

/** At this scale and below, a picture is halved. What is left for the shears is then about 0.68 at most. */
export const HALVING_SCALE = 0.34;

/**
 * No shear runs along the columns of a skewed picture, so none can undo the blur of halving them. They are halved only at
 * scales where that blur is under half a percent: this one, over the root of the skew's tangent.
 */
const SKEWED_HALVING_SCALE = 0.05;

/** But they are always halved at this scale, which bounds the second shear's kernel. */
const LARGEST_STEP = 16;

/** In pixels of a halved picture. So far out, all of a halving's taps lie on the input's edge or past it. */
const CLAMP_MARGIN = 2;

/** Rounding a shorter side down would lose detail that shows where the picture repeats. */
const SHORT_SIDE = 128;

/** The halvings that leave the rest of a layout's stretch to the shears. */
export function halvingsOf(
  { source, stretch, turnsBefore }: Pick<Layout, 'source' | 'stretch' | 'turnsBefore'>,
  light: Light,
  edges: Edges,
): Halving[] {
  const tangent = Math.abs(stretch.skew / stretch.y);
  const yLimit = clamp(SKEWED_HALVING_SCALE / Math.sqrt(tangent), 1 / LARGEST_STEP, HALVING_SCALE);
  const count = (scale: number, limit: number): number => (scale > limit ? 0 : 1 + count(2 * scale, limit));
  const counts = turnedAxes({ x: count(stretch.x, HALVING_SCALE), y: count(stretch.y, yLimit) }, turnsBefore);

  const wrap = edges === 'clamp' ? 'clamp' : 'mirror';
  const halvings: Halving[] = [];
  for (let level = 0, input = source; level < Math.max(counts.x, counts.y); level++) {
    const [x, y] = [
      halvedSide(input.width, level < counts.x, edges),
      halvedSide(input.height, level < counts.y, edges),
    ];
    const size = { width: x.length, height: y.length };
    const [scale, corner] = [
      { x: x.scale, y: y.scale },
      { x: x.corner, y: y.corner },
    ];
    halvings.push({ kind: 'halve', light, wrap, input, size, scale, corner });
    input = size;
  }
  return halvings;
}

function halvedSide(side: number, isHalved: boolean, edges: Edges): { length: number; scale: number; corner: number } {
  if (!isHalved) return { length: side, scale: 1, corner: 0 };
  // Clamping repeats the outermost row, which a halving mixes with the next ones. The margin's last row is that row alone.
  if (edges === 'clamp') return { length: Math.ceil(side / 2) + 2 * CLAMP_MARGIN, scale: 0.5, corner: CLAMP_MARGIN };
  // The picture and its mirror image are halved as one, as their length is even.
  if (edges === 'mirror' && side % 2 === 1 && side < SHORT_SIDE) return { length: side, scale: 0.5, corner: 0 };
  // A single pixel cannot shrink, so the picture shrinks inside it.
  if (side === 1) return { length: 1, scale: 0.5, corner: 0.25 };
  // The picture fills its pixels exactly, so that every row of the source weighs the same and neither border is favoured.
  const length = Math.floor(side / 2);
  return { length, scale: length / side, corner: 0 };
}

/** A cache key, which differs for each halving that can be made of one picture. */
export function nameOf({ scale, light, wrap }: Halving): string {
  return `${scale.x},${scale.y},${light},${wrap}`;
}

/** How often each axis of the source is halved. */
export function halvingCounts(halvings: Halving[]): Point {
  const count = (axis: Axis): number => halvings.filter(({ scale }) => scale[axis] < 1).length;
  return { x: count('x'), y: count('y') };
}

/** The halving of two even sides, with mirrored edges and values as they are stored. */
export function plainHalving(input: Size): Halving {
  const size = { width: input.width / 2, height: input.height / 2 };
  return {
    kind: 'halve',
    light: 'stored',
    wrap: 'mirror',
    input,
    size,
    scale: { x: 0.5, y: 0.5 },
    corner: { x: 0, y: 0 },
  };
}

export function halvesOneAxis({ scale }: Halving): boolean {
  return scale.x === 1 || scale.y === 1;
}
