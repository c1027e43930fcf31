import type { Filtering } from './filters/filtering.js';
import { fineGridOf } from './filters/fine-grid.js';
import { kernelOf, type Kernel } from './filters/kernels.js';
import { scalingKernelsOf } from './filters/scaling.js';
import { boxOf, grow } from './geometry/box.js';
import { transform, turnedAxes } from './geometry/matrix.js';
import { halvingCounts, halvingsOf } from './halvings.js';
import { isUpright, type Layout } from './layout.js';
import { overhangOf } from './overhang.js';
import { picksOf } from './picks.js';
import { layoutAfter, resizeMatrix, type Halving, type Resize } from './resize.js';
import { firstShearFactor, isIdentity, lineSpacing, stepsOf } from './stretch.js';
import type { Footprint } from './tile.js';

/** Straight RGBA, where 1 is full. */
export type Color = readonly [r: number, g: number, b: number, a: number];

/** One rotation, worked out: all that a back end needs besides the pixels. */
export interface Rotation extends Footprint, Filtering {
  /** From the source. `layout` is the same, but from the picture that `resizes` make of it. */
  sourceLayout: Layout;
  resizes: Resize[];
  /** None for `nearest`. For `finest` it is `sinc`'s, which serves wherever there is no fine grid. */
  kernel: Kernel | undefined;
  /** How far `picture` reaches past its true edges, in pixels of the output. */
  overscan: number;
  background: Color;
  /** Whether a scale or a matrix was asked for, even a scale of 1. The next frame may then come at any other. */
  mayZoom: boolean;
}

/**
 * A framing with no background takes the picture to go on past its edges: `nearest` rounds across them, and the one
 * pixel of a tiny crop may not fit inside them. A skew magnifies that rounding.
 */
const OVERSCAN = 2;

/** `outline` is the part of the source that is picture, if its edges lie within the outermost pixels. */
export function rotationOf(
  sourceLayout: Layout,
  { filter, light }: Filtering,
  background: Color,
  mayZoom: boolean,
  outline = boxOf(sourceLayout.source),
): Rotation {
  const kernel = filter === 'nearest' ? undefined : kernelOf(filter === 'finest' ? 'sinc' : filter);
  const halvings = kernel ? halvingsOf(sourceLayout, light) : [];
  const resizes = kernel ? halvings : picksOf(sourceLayout, outline);
  const layout = layoutAfter(resizes, sourceLayout);
  const { stretch, turnsBefore, alpha, beta } = layout;

  const toResized = resizeMatrix(resizes);
  const extent = kernel
    ? { ...transform(toResized, outline), width: outline.width * toResized[0], height: outline.height * toResized[3] }
    : boxOf(layout.source);
  const overscan = layout.showsNoBackground ? OVERSCAN * Math.ceil(1 + Math.abs(stretch.skew / stretch.y)) : 0;
  const spacing = turnedAxes(lineSpacing(stretch), turnsBefore);
  const counts = turnedAxes(halvingCounts(halvings), turnsBefore);
  const fineGrid = filter === 'finest' && gainsFromFineGrid(layout) ? fineGridOf(stepsOf(stretch), counts) : undefined;
  const tilt = isUpright(layout) ? 'upright' : 1 + alpha * beta;
  return {
    sourceLayout,
    resizes,
    layout,
    picture: kernel ? grow(extent, overscan / spacing.x, overscan / spacing.y) : grow(extent, overscan),
    overscan,
    filter,
    light: kernel ? light : 'stored',
    kernel,
    scaling:
      fineGrid?.scaling ??
      (kernel && !isIdentity(stretch) ? scalingKernelsOf(kernel, stepsOf(stretch), counts, tilt) : undefined),
    fineGrid,
    overhang: kernel && overhangOf(sourceLayout, outline),
    taps: kernel && layout.needsShears ? kernel.taps : 1,
    background,
    mayZoom,
  };
}

/** In the source's pixels from row to row. It bounds the width that a tile needs of a fine grid's rows. */
const STEEPEST_FINE_SHEAR = 5;

/** An upright picture does not alias between passes, and a steeply skewed one would on a fine grid too. */
function gainsFromFineGrid(layout: Layout): boolean {
  const { stretch, alpha } = layout;
  const shift = Math.abs(firstShearFactor(stretch, alpha)) / Math.min(stretch.y, 1);
  return !isUpright(layout) && shift <= STEEPEST_FINE_SHEAR;
}

/** Those of the resizes that are halvings: all of them, or none. */
export function halvingsIn({ resizes }: Rotation): Halving[] {
  return resizes.filter((resize) => resize.kind === 'halve');
}

/** The same rotation, for a source that has been halved already. */
export function afterHalvings(rotation: Rotation): Rotation {
  return rotation.kernel ? { ...rotation, resizes: [] } : rotation;
}

/** The kernel to filter with, or none when whole pixels move: with `nearest`, and in a copy. */
export function activeKernel({ kernel, taps }: Rotation): Kernel | undefined {
  return taps > 1 ? kernel : undefined;
}

/** Below this alpha a filtered pixel is transparent black: dividing by it would only magnify rounding errors. */
export function minVisibleAlpha(float: boolean): number {
  return float ? 2 ** -16 : 0.5 / 255;
}

/** Coverage divides by the sine of the tilt, so an upright edge is given this much. */
export const LEAST_TILT = 2 ** -32;
