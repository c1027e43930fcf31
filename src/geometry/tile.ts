import type { Size } from '../types.js';
import { boundsOf, clampBox, transformBox, type Box } from './box.js';
import type { Layout } from './layout.js';
import { invert } from './matrix.js';
import { outlineOf, preimage, regionOf, widen, type Region } from './region.js';
import { shearMatrix, threeShears, type Shear } from './shear.js';

// A rotation is worked one square of the output at a time, so that its scratch memory does not grow with the
// image. Each tile is traced back through the shears to find the least that each pass must compute.

/** Tile sides are powers of two up to this. */
export const MAX_TILE_SIDE = 1024;

/** A smooth GPU pass computes this many neighbours along a line at once. */
export const GROUP = 4;

/** Holds the pixels that `nearest` rounds past the picture's true edge, with room for the raster margin. */
const EDGE_MARGIN = 2;

/** Covers a rasterizer's snapping of corners, and the pixels that multisampling shades just outside a polygon. */
const RASTER_MARGIN = { x: 1, y: 1 };

/** What a tile is planned from. */
export interface Footprint {
  layout: Layout;
  /** The picture's extent in the source frame. Outside it is background. */
  picture: Box;
  /** How many pixels of a line go into one shifted pixel. */
  taps: number;
}

/** One pass's share of a tile, in the frame after that pass. */
export interface Stage {
  shear: Shear;
  /** The pixels that later passes may read. */
  needed: Region;
  box: Box;
}

export interface Tile {
  /** In the output frame. */
  box: Box;
  /** The part of the tile that is not plain background, in the sheared frame. */
  visible: Region;
  stages: [Stage, Stage, Stage];
  /** The source pixels that the first pass reads. */
  reads: Box;
}

/** Returns nothing when the tile is all background. */
export function planTile({ layout, picture, taps }: Footprint, box: Box): Tile | undefined {
  const { turnBefore, turnAfter, matrix, source } = layout;
  const pictureInOutput = preimage(widen(regionOf(picture), { x: EDGE_MARGIN, y: EDGE_MARGIN }), invert(matrix));
  const visible = preimage([...regionOf(box), ...pictureInOutput], turnAfter);
  if (outlineOf(visible).length === 0) return undefined;

  const reach = taps === 1 ? 1 : taps / 2 + GROUP;
  let needed = widen(visible, RASTER_MARGIN);
  const traceBack = (shear: Shear): Stage => {
    const stage = { shear, needed, box: boundsOf(outlineOf(needed)) };
    needed = widen(preimage(needed, shearMatrix(shear)), { [shear.axis]: reach });
    return stage;
  };
  const shears = threeShears(layout);
  const third = traceBack(shears[2]);
  const second = traceBack(shears[1]);
  const first = traceBack(shears[0]);

  const reads = clampBox(transformBox(invert(turnBefore), boundsOf(outlineOf(needed))), source);
  return { box, visible, stages: [first, second, third], reads };
}

/** The region that a GPU pass must draw for its fragments to cover all of `needed`. */
export function drawnRegion({ shear, needed }: Stage, group: number): Region {
  return widen(widen(needed, RASTER_MARGIN), { [shear.axis]: (group - 1) / 2 });
}

/**
 * A side that no stage's box and no tile's reads exceed, at any angle and with any filter. A shear within
 * ±45° stretches a square to at most √2 times its side, and a picture to at most 1.09 times its diagonal.
 */
export function scratchSide(tileSide: number, source?: Size): number {
  const margin = 96;
  const diagonal = source ? Math.hypot(source.width, source.height) : Infinity;
  const side = Math.min(Math.SQRT2 * tileSide, 1.09 * diagonal) + margin;
  return 32 * Math.ceil(side / 32);
}
