import { createPatch, unitBytesOf, unitsOf, type Patch } from '../pixels/patch.js';
import type { Box } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { partsOf, picksAlong, type Part, type Picking, type Resize } from '../plan/resize.js';
import { halve } from './halve-pass.js';
import type { Workspace } from './line-kernels.js';
import { stridesOf } from './strides.js';

/** Returns a function that gives a box of the picture that these steps make of the source. Each patch lasts until the next call. */
export function resizedReader(resizes: Resize[], source: Patch, workspace: Workspace): (box: Box) => Patch {
  const resize = resizes[resizes.length - 1];
  if (!resize) return () => source;
  const readInput = resizedReader(resizes.slice(0, -1), source, workspace);
  // New memory for every part would cost as much as halving into it.
  let memory: Patch['data'] | undefined;
  return (box) => {
    const length = source.channels * box.width * box.height;
    if (!memory || memory.length < length) memory = createPatch(box, source).data;
    const patch = { ...box, channels: source.channels, data: memory.subarray(0, length) };
    for (const part of partsOf(resize, box)) drawResized(resize, readInput(part.reads), patch, part, workspace);
    return patch;
  };
}

/** Writes a part of one step's picture, from a patch that holds what the part reads. */
export function drawResized(resize: Resize, input: Patch, output: Patch, part: Part, workspace: Workspace): void {
  if (resize.kind === 'pick') pick(resize, input, output, part);
  else halve(resize, input, output, part.box, workspace);
}

function pick(resize: Picking, input: Patch, output: Patch, { box, reads }: Part): void {
  const bytes = unitBytesOf(input);
  const [from, to] = [unitsOf(input.data, bytes), unitsOf(output.data, bytes)];
  const units = (input.channels * input.data.BYTES_PER_ELEMENT) / bytes;
  const [read, write] = [stridesOf(input, IDENTITY, units), stridesOf(output, IDENTITY, units)];
  const columns = picksAlong(resize, 'x', box);
  const own = columns.map((_, x) => x).filter((x) => columns[x]! >= reads.x && columns[x]! < reads.x + reads.width);
  picksAlong(resize, 'y', box).forEach((row, y) => {
    if (row < reads.y || row >= reads.y + reads.height) return;
    const [fromRow, toRow] = [read.origin + row * read.stepY, write.origin + box.x * units + (box.y + y) * write.stepY];
    for (let n = 0; n < own.length; n++) {
      const x = own[n]!;
      for (let unit = 0; unit < units; unit++)
        to[toRow + units * x + unit] = from[fromRow + units * columns[x]! + unit]!;
    }
  });
}
