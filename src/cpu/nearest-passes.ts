import { fillBox, unitBytesOf, type Patch } from '../pixels/patch.js';
import { isEndless } from '../plan/edges.js';
import { boxOf, clamp, transformBox } from '../plan/geometry/box.js';
import { invert } from '../plan/geometry/matrix.js';
import { spanOf, widen, within } from '../plan/geometry/region.js';
import type { Rotation } from '../plan/rotation.js';
import { roundedShift } from '../plan/shear.js';
import { edgesIn, type Tile } from '../plan/tile.js';
import type { Workspace } from './line-kernels.js';
import { addressesOf, pasteTile, stageInWorkspace } from './staging.js';

/** Three roundings move a pixel by less than this. */
const ROUNDING = { x: -1.5, y: -1.5 };

/** Whole-pixel shears. Nothing is mixed, so each output pixel is traced back through all three and its bits are copied. */
export function drawNearestTile(
  rotation: Rotation,
  tile: Tile,
  source: Patch,
  target: Patch,
  workspace: Workspace,
): void {
  const { layout, picture, wrapping } = rotation;
  // An endless picture is staged as it shows, so that all of the tile is interior.
  const [reads, staged] = isEndless(rotation.edges) ? [tile.reach, picture] : [tile.reads, boxOf(layout.source)];
  const [first, second, third] = tile.stages;
  const [top, left] = [first.box.y, second.box.x];
  const { memory, kernels, at, input, output } = stageInWorkspace(
    workspace,
    source,
    reads,
    tile.box,
    {
      rows: 4 * first.box.height,
      columns: 4 * second.box.width,
    },
    wrapping,
  );
  const read = addressesOf(input, invert(layout.turnBefore));
  const write = addressesOf(output, layout.turnAfter);
  const [pixelBytes, unitBytes] = [input.channels * input.data.BYTES_PER_ELEMENT, unitBytesOf(input)];

  const rowShifts = new Int32Array(first.box.height);
  const rowStarts = new Int32Array(memory, at.rows, first.box.height);
  const columnShifts = new Int32Array(memory, at.columns, second.box.width);
  for (let n = 0; n < columnShifts.length; n++) columnShifts[n] = roundedShift(second.shear, left + n);
  for (let n = 0; n < rowShifts.length; n++) {
    rowShifts[n] = roundedShift(first.shear, top + n);
    rowStarts[n] = read.origin + (top + n) * read.stepY + (left - rowShifts[n]!) * read.stepX;
  }

  const inside = transformBox(layout.turnBefore, picture);
  const held = transformBox(layout.turnBefore, input);
  const bytes = new Uint8Array(memory);
  const copyNearEdge = (row: number, lastShift: number, start: number, end: number): void => {
    for (let column = start; column < end; column++) {
      let x = column - lastShift; // Undoes x += α·y,
      const y = row - columnShifts[x - left]!; // y += β·x
      x -= rowShifts[y - top]!; // and x += α·y.
      if (x < inside.x || y < inside.y || x >= inside.x + inside.width || y >= inside.y + inside.height) continue;

      const from =
        read.origin +
        clamp(x, held.x, held.x + held.width - 1) * read.stepX +
        clamp(y, held.y, held.y + held.height - 1) * read.stepY;
      const to = write.origin + column * write.stepX + row * write.stepY;
      for (let byte = 0; byte < pixelBytes; byte++) bytes[to + byte] = bytes[from + byte]!;
    }
  };

  // Away from the edges nothing needs checking, and the first shear is folded into where each row starts.
  const interior = widen(edgesIn(layout.turnAfter, { layout, picture: staged }), ROUNDING);
  fillBox(output, output, rotation.background);
  for (let row = third.box.y; row < third.box.y + third.box.height; row++) {
    const { start, end } = spanOf(tile.visible, 'x', row);
    const solid = within(spanOf(interior, 'x', row), start, end);
    const lastShift = roundedShift(third.shear, row);
    const column = solid.start - lastShift - left;
    const to = write.origin + solid.start * write.stepX + row * write.stepY;
    copyNearEdge(row, lastShift, start, solid.start);
    for (let byte = 0; byte < pixelBytes; byte += unitBytes) {
      kernels.gather(
        at.rows + 4 * (row - top),
        at.columns + 4 * column,
        column * read.stepX + byte,
        read.stepX,
        solid.end - solid.start,
        unitBytes,
        to + byte,
        write.stepX,
      );
    }
    copyNearEdge(row, lastShift, solid.end, end);
  }
  pasteTile(rotation, tile, output, target);
}
