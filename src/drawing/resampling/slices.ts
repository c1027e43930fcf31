import { boundsOf, boxOf, cornersOf, splitBox, splitEvenly, type Box } from '../../plan/geometry/box.js';
import { partsOf } from '../../plan/resize.js';
import type { Rotation } from '../../plan/rotation.js';
import { tilesIn } from '../../plan/tiling.js';
import type { Size } from '../../types.js';

/** Every device has textures this wide. */
const MOST_READ_SIDE = 2048;

/** A slice this small reads little besides its margins, so cutting it again would not help. */
const LEAST_PIXELS = 32 ** 2;

/** A box of a result, and what it reads of the last mip level. */
export interface Slice {
  box: Box;
  reads: Box;
}

/** Cuts a result into the boxes that show some of the picture. One that would read too much is cut again. */
export function slicesOf(rotation: Rotation, largest: Size): Slice[] {
  const [pick] = rotation.resizes.filter(({ kind }) => kind === 'pick');
  const slice = (box: Box): Slice[] => {
    const read = tilesIn(box, rotation).flatMap((tile) => (pick ? partsOf(pick, tile.reads) : tile));
    if (read.length === 0) return [];
    const reads = boundsOf(read.flatMap((each) => cornersOf(each.reads)));
    if (Math.max(reads.width, reads.height) <= MOST_READ_SIDE || box.width * box.height <= LEAST_PIXELS)
      return [{ box, reads }];
    const side = box.width > box.height ? 'width' : 'height';
    return splitBox(box, { ...box, [side]: Math.ceil(box[side] / 2) }).flatMap(slice);
  };
  return splitEvenly(boxOf(rotation.layout.output), largest).flatMap(slice);
}
