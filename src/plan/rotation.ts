import { broughtNear, isEndless, TRANSPARENT_OUTSIDE, wrapOf, type Outside } from './edges.js';
import type { Filtering } from './filters/filtering.js';
import { fineGridOf } from './filters/fine-grid.js';
import { kernelOf, type Kernel } from './filters/kernels.js';
import { scalingKernelsOf } from './filters/scaling.js';
import { byAxis } from './geometry/axis.js';
import { boxOf, grow, type Box } from './geometry/box.js';
import { transform, turnedAxes } from './geometry/matrix.js';
import { halvingCounts, halvingsOf } from './halvings.js';
import { isUpright, type Layout } from './layout.js';
import { overhangOf } from './overhang.js';
import { picksOf } from './picks.js';
import { layoutAfter, resizeMatrix, type Halving, type Resize } from './resize.js';
import { firstShearFactor, isIdentity, lineSpacing, stepsOf } from './stretch.js';
import type { Footprint } from './tile.js';

/** One rotation, worked out: all that a back end needs besides the pixels. */
export interface Rotation extends Footprint, Filtering, Outside {
  /** From the source. `layout` is the same, but from the picture that `resizes` make of it. */
  sourceLayout: Layout;
  resizes: Resize[];
  /** None for `nearest`. For `finest` it is `sinc`'s, which serves wherever there is no fine grid. */
  kernel: Kernel | undefined;
  /** How far `picture` reaches past its true edges, in pixels of the output. */
  overscan: number;
  /** Whether a scale or a matrix was asked for, even a scale of 1. The next frame may then come at any other. */
  mayZoom: boolean;
}

/**
 * A framing with no background takes the picture to go on past its edges: `nearest` rounds across them, and the one
 * pixel of a tiny crop may not fit inside them. A skew magnifies that rounding.
 */
const OVERSCAN = 2;

/** An endless picture's overscan. No output reaches so far. */
const ENDLESS = 2 ** 40;

/** In pixels of the output. A hard outline moves back by this, so a centre is picture on its left and top edges, and not on the others. */
const TIE_BREAK = 1e-7;

/** `outline` is the part of the source that is picture, if its edges lie within the outermost pixels. */
export function rotationOf(
  sourceLayout: Layout,
  { filter, light }: Filtering,
  { edges, background }: Outside,
  mayZoom: boolean,
  outline = boxOf(sourceLayout.source),
): Rotation {
  const kernel = filter === 'nearest' ? undefined : kernelOf(filter === 'finest' ? 'sinc' : filter);
  const wrap = isEndless(edges) ? edges : undefined;
  const placed = wrap ? broughtNear(sourceLayout, wrap) : sourceLayout;
  const halvings = kernel ? halvingsOf(placed, light, edges) : [];
  const resizes = kernel ? halvings : picksOf(placed, outline, edges);
  const layout = layoutAfter(resizes, placed);
  const { stretch, turnsBefore, alpha, beta } = layout;

  const overscan = wrap ? ENDLESS : overscanOf(layout);
  const counts = turnedAxes(halvingCounts(halvings), turnsBefore);
  const fineGrid = filter === 'finest' && gainsFromFineGrid(layout) ? fineGridOf(stepsOf(stretch), counts) : undefined;
  const tilt = isUpright(layout) ? 'upright' : 1 + alpha * beta;
  const tieBreak = edges === 'fill' && layout.needsShears ? TIE_BREAK : 0;
  return {
    sourceLayout,
    resizes,
    layout,
    picture: kernel
      ? filteredPicture(layout, resizes, outline, overscan, tieBreak)
      : grow(boxOf(layout.source), overscan),
    overscan,
    // Picks go on past the edges by themselves.
    wrapping: wrap && resizes[0]?.kind === 'pick' ? undefined : { size: layout.source, wrap: wrapOf(edges) },
    filter,
    light: kernel ? light : 'stored',
    kernel,
    scaling:
      fineGrid?.scaling ??
      (kernel && !isIdentity(stretch) ? scalingKernelsOf(kernel, stepsOf(stretch), counts, tilt) : undefined),
    fineGrid,
    overhang: kernel && !wrap ? overhangOf(sourceLayout, outline) : undefined,
    taps: kernel && layout.needsShears ? kernel.taps : 1,
    edges,
    background,
    mayZoom,
  };
}

function overscanOf({ showsNoBackground, stretch }: Layout): number {
  return showsNoBackground ? OVERSCAN * Math.ceil(1 + Math.abs(stretch.skew / stretch.y)) : 0;
}

/** The outline after the resizes, grown by `overscan` and moved back by `move`. Both are in pixels of the output. */
function filteredPicture(layout: Layout, resizes: Resize[], outline: Box, overscan: number, move: number): Box {
  const toResized = resizeMatrix(resizes);
  const spacing = turnedAxes(lineSpacing(layout.stretch), layout.turnsBefore);
  const corner = transform(toResized, outline);
  const extent = {
    ...byAxis((axis) => corner[axis] - move / spacing[axis]),
    width: outline.width * toResized[0],
    height: outline.height * toResized[3],
  };
  return grow(extent, overscan / spacing.x, overscan / spacing.y);
}

/** The same rotation with no outline, for a caller that cuts that itself. */
export function withoutOutline(rotation: Rotation): Rotation {
  const picture = grow(rotation.picture, ENDLESS);
  return { ...rotation, ...TRANSPARENT_OUTSIDE, picture, overscan: ENDLESS };
}

/** In the source's pixels from row to row. It bounds the width that a tile needs of a fine grid's rows. */
const STEEPEST_FINE_SHEAR = 5;

/** An upright picture does not alias between passes, and a steeply skewed one would on a fine grid too. */
function gainsFromFineGrid(layout: Layout): boolean {
  const { stretch, alpha } = layout;
  const shift = Math.abs(firstShearFactor(stretch, alpha)) / Math.min(stretch.y, 1);
  return !isUpright(layout) && shift <= STEEPEST_FINE_SHEAR;
}

/** The rotation's mip levels. `nearest` has none, as it picks instead. */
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
