import type { Filter } from '../types.js';
import { kernelOf, type Kernel } from './filters/kernels.js';
import { scalingKernelsOf } from './filters/scaling.js';
import { boxOf, grow } from './geometry/box.js';
import { quantize } from './geometry/fixed-point.js';
import { chain, invert, type Matrix } from './geometry/matrix.js';
import { preimage, regionOf, type Region } from './geometry/region.js';
import type { Layout } from './layout.js';
import { halvingsOf, layoutAfter, picksOf, resizeMatrix, type Resize } from './resize.js';
import type { Footprint } from './tile.js';

/** Straight RGBA, where 1 is full. */
export type Color = readonly [r: number, g: number, b: number, a: number];

/** One rotation, worked out: all that a back end needs besides the pixels. */
export interface Rotation extends Footprint {
  /** From the source. `layout` is the same, but from the picture that `resizes` make of it. */
  sourceLayout: Layout;
  resizes: Resize[];
  filter: Filter;
  /** None for `nearest`. */
  kernel: Kernel | undefined;
  /** How far `picture` reaches past its true edges, in pixels of the output. */
  overscan: number;
  background: Color;
  /** Whether a scale was asked for, even one of 1. The next frame may then come at any other. */
  mayZoom: boolean;
}

/**
 * A framing with no background takes the picture to go on past its edges: `nearest` rounds across them, and the one
 * pixel of a tiny crop may not fit inside them.
 */
const OVERSCAN = 2;

export function rotationOf(sourceLayout: Layout, filter: Filter, background: Color, mayZoom: boolean): Rotation {
  const { source, scale, flip } = sourceLayout;
  const kernel = filter === 'nearest' ? undefined : kernelOf(filter);
  const resizes = (kernel ? halvingsOf : picksOf)(source, scale, flip);
  const layout = layoutAfter(resizes, sourceLayout);

  // A halved picture's true edge may lie within its last pixel.
  const [shrink, , , , x, y] = resizeMatrix(resizes);
  const extent = kernel ? { x, y, width: source.width * shrink, height: source.height * shrink } : boxOf(layout.source);
  const overscan = layout.showsNoBackground ? OVERSCAN : 0;
  return {
    sourceLayout,
    resizes,
    layout,
    picture: grow(extent, overscan / layout.scale),
    overscan,
    filter,
    kernel,
    scaling:
      kernel && layout.scale !== 1
        ? scalingKernelsOf(kernel, quantize(1 / layout.scale), resizes.length, 1 + layout.alpha * layout.beta)
        : undefined,
    taps: kernel && layout.needsShears ? kernel.taps : 1,
    background,
    mayZoom,
  };
}

/** The kernel to filter with, or none when whole pixels move: with `nearest`, and in a copy. */
export function activeKernel({ kernel, taps }: Rotation): Kernel | undefined {
  return taps > 1 ? kernel : undefined;
}

/** The picture's left, right, top and bottom edge in a frame of the output's pixels, with depths in those pixels. */
export function edgesIn(toOutput: Matrix, { layout, picture }: Rotation): Region {
  const { scale, matrix } = layout;
  const edges = preimage(regionOf(picture), chain(toOutput, invert(matrix)));
  return edges.map(({ x, y, constant }) => ({ x: x * scale, y: y * scale, constant: constant * scale }));
}

/** Below this alpha a filtered pixel is transparent black: dividing by it would only magnify rounding errors. */
export function minVisibleAlpha(float: boolean): number {
  return float ? 2 ** -16 : 0.5 / 255;
}

/** Coverage divides by the sine of the tilt, so an upright edge is given this much. */
export const LEAST_TILT = 2 ** -32;
