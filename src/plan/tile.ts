import type { Size } from '../types.js';
import type { FineGrid } from './filters/fine-grid.js';
import type { Kernel } from './filters/kernels.js';
import { RUN, type ScaledKernel } from './filters/scaled-kernel.js';
import type { ScalingKernels } from './filters/scaling.js';
import type { Axis } from './geometry/axis.js';
import { boundsOf, transformBox, type Box } from './geometry/box.js';
import { chain, IDENTITY, invert, turnedAxes, type Matrix } from './geometry/matrix.js';
import { outlineOf, preimage, regionOf, widen, type Region } from './geometry/region.js';
import { wrappedBox, type Wrapping } from './geometry/wrap.js';
import type { Layout } from './layout.js';
import { flushWith, type Overhang } from './overhang.js';
import { addingRows, shearMatrix, threeShears, type Shear } from './shear.js';
import { lineSpacing } from './stretch.js';

// A rotation is worked one tile of the output at a time, so that its scratch memory does not grow with the
// image. Each tile is traced back through the shears to find the least that each pass must compute.

/** Covers a shift's rounding, and the zero weights that the CPU puts around a short filter. */
const TAP_MARGIN = 4;

/** Holds the pixels that `nearest` rounds past the picture's true edge, with room for the raster margin. */
const EDGE_MARGIN = 2;

/** Covers a rasterizer's snapping of corners, and the pixels that multisampling shades just outside a polygon. */
const RASTER_MARGIN = { x: 1, y: 1 };

/** What a tile is planned from. */
export interface Footprint {
  layout: Layout;
  /** The picture's extent in the source frame. Outside it is background. */
  picture: Box;
  /** What the shears read past the edges of their source. There is none where that source has no edges. */
  wrapping: Wrapping | undefined;
  /** How many pixels of a line go into one shifted pixel. */
  taps: number;
  /** The filters of shears that scale. */
  scaling: ScalingKernels | undefined;
  fineGrid: FineGrid | undefined;
  overhang: Overhang | undefined;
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
  /** On a fine grid, the pass before the shears. */
  addedRows: Stage | undefined;
  stages: [Stage, Stage, Stage];
  /** Where the first pass reads, in the source frame. It may lie past the edges. */
  reach: Box;
  /** The source pixels that it finds there. */
  reads: Box;
}

/** The picture's left, right, top and bottom edge in a frame of the output's pixels, with depths in those pixels. */
export function edgesIn(toOutput: Matrix, { layout, picture }: Pick<Footprint, 'layout' | 'picture'>): Region {
  const spacing = turnedAxes(lineSpacing(layout.stretch), layout.turnsBefore);
  return preimage(regionOf(picture), chain(toOutput, invert(layout.matrix))).map(({ x, y, constant }, side) => {
    const scale = side < 2 ? spacing.x : spacing.y;
    return { x: x * scale, y: y * scale, constant: constant * scale };
  });
}

/** Returns nothing when the tile is all background. */
export function planTile(footprint: Footprint, box: Box): Tile | undefined {
  const { layout, picture, wrapping, taps, scaling, fineGrid, overhang } = footprint;
  const { turnBefore, turnAfter } = layout;
  const pictureInOutput = edgesIn(IDENTITY, { layout, picture }).map((edge) => ({
    ...edge,
    constant: edge.constant + EDGE_MARGIN,
  }));
  const visible = preimage([...regionOf(box), ...pictureInOutput], turnAfter);
  if (outlineOf(visible).length === 0) return undefined;

  let needed = widen(visible, RASTER_MARGIN);
  const traceBack = (shear: Shear, kernel?: Kernel | ScaledKernel): Stage => {
    const scaled = kernel && 'window' in kernel ? kernel : undefined;
    const { axis } = shear;
    const bounds = boundsOf(outlineOf(needed));
    const stage = { shear, needed, box: scaled ? startAtRun(bounds, axis) : bounds };
    const margin = taps === 1 ? 1 : (scaled?.reach ?? taps / 2) + TAP_MARGIN;
    needed = widen(preimage(needed, shearMatrix(shear)), { [axis]: margin });
    // Widening draws a sharp corner far out, and a large scale makes very sharp ones. No other lines are read.
    if (scaled) needed = [...needed, ...regionOf(bounds).filter((side) => side[axis] === 0)];
    return stage;
  };
  const shears = threeShears(flushWith(box, layout, overhang), fineGrid?.density);
  const third = traceBack(shears[2], scaling?.[2]);
  const second = traceBack(shears[1], scaling?.[1]);
  const first = traceBack(shears[0], scaling?.[0]);
  const addedRows = fineGrid && traceBack(addingRows(layout, fineGrid.density), fineGrid.rowsKernel);

  const reach = transformBox(invert(turnBefore), boundsOf(outlineOf(needed)));
  const reads = wrapping ? wrappedBox(reach, wrapping) : reach;
  return { box, visible, addedRows, stages: [first, second, third], reach, reads };
}

function startAtRun({ x, y, width, height }: Box, axis: Axis): Box {
  const start = { x, y };
  start[axis] = RUN * Math.floor(start[axis] / RUN);
  return { ...start, width: x + width - start.x, height: y + height - start.y };
}

/** The region that a pass into scratch must draw to cover all of `needed`, when each fragment makes a group of pixels. */
export function drawnRegion({ needed }: Stage, group: Size): Region {
  return widen(widen(needed, RASTER_MARGIN), { x: (group.width - 1) / 2, y: (group.height - 1) / 2 });
}
