import { boxOf, splitBox, type Box } from '../../plan/geometry/box.js';
import { turnedSize } from '../../plan/geometry/matrix.js';
import { partsOf, readsOf, type Part, type Resize } from '../../plan/resize.js';
import type { Rotation } from '../../plan/rotation.js';
import { planTile } from '../../plan/tile.js';
import { tilesOf } from '../../plan/tiling.js';
import { yieldWhenDue } from '../../platform/timing.js';
import type { Size } from '../../types.js';

/** Whole rows of the output, and the tiles that make them. */
export interface Band {
  box: Box;
  tiles: Box[];
}

/** Cuts the output into bands of whole tiles, with about so many pixels each, or more. */
export function bandsOf(rotation: Rotation, tile: Size, pixels: number): Band[] {
  const { output, turnsAfter } = rotation.layout;
  const { height } = turnedSize(tile, turnsAfter);
  const size = { width: output.width, height: height * Math.ceil(pixels / (output.width * height)) };
  return splitBox(boxOf(output), size).map((box) => ({ box, tiles: tilesOf(box, tile, rotation) }));
}

/** For each band, the first row of the source that it or a later one reads. */
export async function firstRowsOfBands(bands: Band[], rotation: Rotation): Promise<number[]> {
  const firsts: number[] = [];
  for (const { tiles } of bands) {
    await yieldWhenDue();
    const reads = tiles.flatMap((box) => planTile(rotation, box)?.reads ?? []);
    firsts.push(firstRowUnder(rotation.resizes, reads));
  }
  return leastFromEach(firsts);
}

/** The same for each part of the last resize. */
export function firstRowsOfParts(parts: Part[], { resizes }: Rotation): number[] {
  return leastFromEach(parts.map(({ reads }) => firstRowUnder(resizes.slice(0, -1), [reads])));
}

function leastFromEach(rows: number[]): number[] {
  for (let n = rows.length - 2; n >= 0; n--) rows[n] = Math.min(rows[n]!, rows[n + 1]!);
  return rows;
}

/** Of the source, for boxes of the picture that these steps make. With no boxes it is infinite. */
function firstRowUnder(resizes: Resize[], boxes: Box[]): number {
  const inputsOf = (resize: Resize, box: Box): Box[] =>
    resize.kind === 'halve' ? [readsOf(resize, box)] : partsOf(resize, box).map(({ reads }) => reads);
  const inSource = resizes.reduceRight((later, resize) => later.flatMap((box) => inputsOf(resize, box)), boxes);
  return inSource.reduce((first, { y }) => Math.min(first, y), Infinity);
}
