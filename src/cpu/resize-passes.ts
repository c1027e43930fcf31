import { PatchMemory } from '../pixels/patch-memory.js';
import { unitBytesOf, unitsOf, type Patch } from '../pixels/patch.js';
import { encodingOf } from '../pixels/pixels.js';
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
  const memory = new PatchMemory();
  return (box) => {
    const patch = memory.patchFor(box, encodingOf(source));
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
  const [columns, rows] = [picksAlong(resize, 'x', box), picksAlong(resize, 'y', box)];

  // The units of a row that this part writes, and where each is read.
  const [targets, sources] = [new Int32Array(units * box.width), new Int32Array(units * box.width)];
  let count = 0;
  for (let x = 0; x < box.width; x++) {
    if (columns[x]! < reads.x || columns[x]! >= reads.x + reads.width) continue;
    for (let unit = 0; unit < units; unit++, count++) {
      targets[count] = units * (box.x + x) + unit;
      sources[count] = units * columns[x]! + unit;
    }
  }
  for (let y = 0; y < box.height; y++) {
    if (rows[y]! < reads.y || rows[y]! >= reads.y + reads.height) continue;
    const fromRow = read.origin + rows[y]! * read.stepY;
    const toRow = write.origin + (box.y + y) * write.stepY;
    for (let n = 0; n < count; n++) to[toRow + targets[n]!] = from[fromRow + sources[n]!]!;
  }
}
