import type { Size } from '../types.js';
import { isEndless } from './edges.js';
import { FINENESS } from './filters/fine-grid.js';
import { atLeast, boxOf, clampBox, grow, holds, splitBox, type Box } from './geometry/box.js';
import { turnedSize } from './geometry/matrix.js';
import type { Layout } from './layout.js';
import { splitAtOverhang } from './overhang.js';
import type { Rotation } from './rotation.js';
import { lineSpacing } from './stretch.js';
import { planTile, type Tile } from './tile.js';

// How large the GPU's tiles are, and the scratch that they need. Sizes are in the sheared frame.

/**
 * Sides are powers of two up to these. Every pass waits for the one before it, so few tiles are faster than many,
 * and a band takes less scratch than a square of its width. A 1080p picture is two or three bands.
 */
export const LARGEST_TILE: Size = { width: 4096, height: 1024 };

const SMALLEST_SIDE = 16;
const SMALLEST_VIEW = 64;

/** The most that α, and that β, can be: shears are within ±45°. */
const MAX_ALPHA = Math.SQRT2 - 1;
const MAX_BETA = Math.SQRT1_2;

/** Room for the reach of the longest filter in every pass, around a tile and around a picture. */
const TILE_MARGIN = 96;
const PICTURE_MARGIN = 64;

/** In input pixels for each output pixel. Without a skew, halving leaves no shear a longer step than this. */
const USUAL_STEP = 3;

/**
 * Scratch rows for each unit of the second shear's step. It is twice what one pixel reads with the longest filter at
 * the steepest angle.
 */
const ROWS_A_STEP = 96;

/** No tile of `nearest` reads a longer row or column of picked pixels, and every device has textures this wide. */
export const MOST_PICKS = 2048;

/** Holds what one pixel needs of a fine grid, at any scale and skew. */
const LEAST_FINE_SCRATCH = { width: 512, height: 256 };

/**
 * For a view that is too large for whole bands. It spends all that one source may ask for, and holds a quarter of a 4K frame up to
 * about 35°. A tile whose sides are powers of two would take half as much, and three times as many passes.
 */
const ROOMY_SCRATCH: PingPong<Size> = { ping: { width: 2400, height: 2112 }, pong: { width: 2400, height: 1184 } };

/** The first and third shear write `ping`. The second writes `pong`, and so does the pass that adds a fine grid's rows. */
export interface PingPong<T> {
  ping: T;
  pong: T;
}

/** Sizes that no pass of such a tile exceeds, at any angle and with any filter, unless it reduces. The tile must be no taller than it is wide. */
export function scratchSizes(tile: Size, source: Size): PingPong<Size> {
  const long = Math.max(source.width, source.height);
  const short = Math.min(source.width, source.height);
  const bound = (ofTile: number, ofPicture: number): number =>
    16 * Math.ceil(Math.min(ofTile + TILE_MARGIN, ofPicture + PICTURE_MARGIN) / 16);

  const width = bound(tile.width + MAX_ALPHA * tile.height, long + MAX_ALPHA * short);
  const heightBefore = bound(MAX_BETA * (tile.width + tile.height), long);
  const heightAfter = bound(tile.height, Math.hypot(long, short));
  return { ping: { width, height: Math.max(heightBefore, heightAfter) }, pong: { width, height: heightAfter } };
}

/** The tiles that a rotation is cut into, and the scratch that holds any of them. */
export interface TileBudget {
  tile: Size;
  scratch: PingPong<Size>;
  /** Whether the scratch is larger than `tile` needs, so that most angles can do with fewer tiles. */
  isRoomy?: boolean;
}

/**
 * Chooses the tile and the scratch. They are the same at every angle, and at every scale of a zoom, so that an
 * animation never allocates.
 */
export function tileBudgetFor(
  { layout, mayZoom, filter, edges }: Rotation,
  largest: Size,
  maxSide: number,
  maxPixels: number,
): TileBudget {
  // A zoomed or an endless picture fills its view and no more. Twice that leaves room for the passes that reduce.
  const fillsView = mayZoom || isEndless(edges);
  const source = fillsView ? { width: Infinity, height: Infinity } : layout.source;
  const side = fillsView ? 2 ** Math.ceil(Math.log2(2 * Math.max(viewSide(layout, mayZoom), SMALLEST_VIEW))) : Infinity;
  const wanted = { width: Math.min(largest.width, side), height: Math.min(largest.height, side) };
  const rows = { width: 0, height: rowsForSkew(layout) };
  if (filter === 'finest') {
    // A tile's margins cost much on a fine grid. So this starts from the largest square, which `planTiles` cuts only as
    // far as the angle needs.
    const square = { width: wanted.width, height: wanted.width };
    const size = atLeast(fineScratchSize(square, source, Math.min(maxSide, Math.sqrt(maxPixels / 2))), rows);
    return { tile: square, scratch: { ping: size, pong: size } };
  }
  const tile = fitTile(wanted, source, maxSide, maxPixels);
  const { ping, pong } = scratchSizes(tile, source);
  const view = viewSide(layout, mayZoom);
  const roomy =
    view > ROOMY_SCRATCH.ping.width &&
    view < Infinity &&
    tile.width < wanted.width &&
    fitsRoomyScratch(maxSide, maxPixels);
  if (roomy && holds(ROOMY_SCRATCH.ping, atLeast(ping, rows))) return { tile, scratch: ROOMY_SCRATCH, isRoomy: true };
  return { tile, scratch: { ping: atLeast(ping, rows), pong } };
}

function fitsRoomyScratch(maxSide: number, maxPixels: number): boolean {
  const { ping, pong } = ROOMY_SCRATCH;
  return ping.width <= maxSide && ping.width * (ping.height + pong.height) <= maxPixels;
}

/** The size of the fewest equal tiles that cut a box, and that roomy scratch holds at this angle unless they reduce. */
function roomyTile(box: Box, { alpha, beta, turnsAfter }: Layout): Size {
  const { ping, pong } = ROOMY_SCRATCH;
  const { width, height } = turnedSize(box, turnsAfter);
  const leastRows = Math.ceil(height / (pong.height - TILE_MARGIN));
  const cuts = [leastRows, leastRows + 1].map((rows) => {
    const side = Math.ceil(height / rows);
    const [across, down] = [ping.width - Math.abs(alpha) * side, ping.height - (1 + alpha * beta) * side];
    const columns = Math.ceil(width / Math.min(across - TILE_MARGIN, (down - TILE_MARGIN) / Math.abs(beta)));
    return { count: rows * columns, width: Math.ceil(width / columns), height: side };
  });
  const { count: _, ...tile } = cuts.reduce((best, cut) => (cut.count < best.count ? cut : best));
  return tile;
}

/** The size of `ping` and of `pong` for `finest`. It is the same for both, as each holds a fine grid in turn. */
function fineScratchSize(tile: Size, source: Size, maxSide: number): Size {
  const { width, height } = scratchSizes(tile, source).ping;
  const finer = (side: number): number => 16 * Math.min(Math.ceil((FINENESS * side) / 16), Math.floor(maxSide / 16));
  return atLeast({ width: finer(width), height: finer(height) }, LEAST_FINE_SCRATCH);
}

/** The longest side that the output can have in an animation. */
function viewSide({ source, output, isFixed }: Layout, mayZoom: boolean): number {
  if (isFixed) return Math.max(output.width, output.height);
  return mayZoom ? Infinity : Math.hypot(source.width, source.height);
}

/** A skewed picture can leave a longer step to the second shear, and then even a few pixels read hundreds of rows. */
function rowsForSkew({ stretch }: Layout): number {
  const step = 1 / stretch.y;
  return step > USUAL_STEP ? ROWS_A_STEP * 2 ** Math.ceil(Math.log2(step)) : 0;
}

/** Halves `largest` until its scratch has no side over `maxSide`, and no more than `maxPixels` in all. */
function fitTile(largest: Size, source: Size, maxSide: number, maxPixels: number): Size {
  let { width, height } = largest;
  while (width > SMALLEST_SIDE) {
    const { ping, pong } = scratchSizes({ width, height }, source);
    if (Math.max(ping.width, ping.height) <= maxSide && ping.width * (ping.height + pong.height) <= maxPixels) break;
    if (width > height) width /= 2;
    else height /= 2;
  }
  return { width, height };
}

/** Cuts a box of the output into tiles. */
export function tilesOf(box: Box, tile: Size, { layout, overhang }: Rotation): Box[] {
  return splitAtOverhang(box, layout, overhang).flatMap((part) => splitBox(part, turnedSize(tile, layout.turnsAfter)));
}

/** Plans a box of the output in as few tiles as it can be. Those that show none of the picture are left out. */
export function tilesIn(box: Box, rotation: Rotation): Tile[] {
  return splitAtOverhang(box, rotation.layout, rotation.overhang).flatMap((part) => planTile(rotation, part) ?? []);
}

/** Plans the tiles of a box that show some of the picture. One that reduces or skews may outgrow the scratch, and is cut again. */
export function planTiles(rotation: Rotation, box: Box, tileBudget: TileBudget): Tile[] {
  const { ping, pong } = tileBudget.scratch;
  const isPicked = rotation.resizes[0]?.kind === 'pick';
  const fits = ({ addedRows, stages, reads }: Tile): boolean =>
    (!addedRows || holds(pong, addedRows.box)) &&
    [ping, pong, ping].every((size, pass) => holds(size, stages[pass]!.box)) &&
    (!isPicked || Math.max(reads.width, reads.height) <= MOST_PICKS);
  const plan = (part: Box): Tile[] => {
    const tile = planTile(rotation, part);
    if (!tile) return [];
    if (fits(tile)) return [tile];
    const side = part.width > part.height ? 'width' : 'height';
    return splitBox(part, { ...part, [side]: Math.ceil(part[side] / 2) }).flatMap(plan);
  };
  const tile = tileBudget.isRoomy ? roomyTile(box, rotation.layout) : tileBudget.tile;
  return tilesOf(box, tile, rotation).flatMap(plan);
}

/** A smaller tile for a rotation that reduces, which reads no more of its source than `tile` does unscaled. */
export function tileReadingLike(tile: Size, { stretch }: Layout): Size {
  const spacing = lineSpacing(stretch);
  return scaledTile(tile, Math.min(spacing.x, spacing.y, 1));
}

/** A smaller tile for a skewed picture, whose first shear makes no more rows than `tile`'s can without a skew. */
export function tileForSkew(tile: Size, { stretch }: Layout): Size {
  return scaledTile(tile, Math.min(USUAL_STEP * stretch.y, 1));
}

function scaledTile({ width, height }: Size, share: number): Size {
  return { width: Math.ceil(width * share), height: Math.ceil(height * share) };
}

/** A resized picture of up to this many pixels is made once, and not again for each of the tiles that overlap in it. */
const MOST_SHARED_PIXELS = 2 ** 22;
const SHARED_MARGIN = 24;

/** What all tiles read of a resized picture, where that is little enough to keep. */
export function sharedReads(rotation: Rotation): Box | undefined {
  const { layout, resizes, wrapping } = rotation;
  const isSkewed = layout.stretch.skew !== 0;
  if (resizes.length === 0 || (isSkewed && !wrapping)) return undefined;
  const whole = planTile(rotation, boxOf(layout.output));
  if (!whole) return undefined;
  // Each tile has margins at its own corners, which can reach a little past those of the whole. A skew draws them out.
  const reach = grow(whole.reads, SHARED_MARGIN);
  const reads = isSkewed ? boxOf(layout.source) : wrapping ? clampBox(reach, layout.source) : reach;
  return reads.width * reads.height <= MOST_SHARED_PIXELS ? reads : undefined;
}
