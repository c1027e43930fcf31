import { createPatch, unitBytesOf, unitsOf, type Patch } from '../pixels/patch.js';
import type { Box } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { partsOf, pickedIndex, readsOf, type Picking, type Resize } from '../plan/resize.js';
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
    for (const part of partsOf(resize, box))
      drawResized(resize, readInput(readsOf(resize, part)), patch, part, workspace);
    return patch;
  };
}

/** Writes a box of one step's picture, from a patch that holds what the box reads. */
export function drawResized(resize: Resize, input: Patch, output: Patch, box: Box, workspace: Workspace): void {
  if (resize.kind === 'pick') pick(resize, input, output, box);
  else halve(resize, input, output, box, workspace);
}

function pick(resize: Picking, input: Patch, output: Patch, box: Box): void {
  const bytes = unitBytesOf(input);
  const [from, to] = [unitsOf(input.data, bytes), unitsOf(output.data, bytes)];
  const units = (input.channels * input.data.BYTES_PER_ELEMENT) / bytes;
  const [read, write] = [stridesOf(input, IDENTITY, units), stridesOf(output, IDENTITY, units)];
  const columns = new Int32Array(box.width).map((_, x) => units * pickedIndex(resize, 'x', box.x + x));
  for (let y = box.y; y < box.y + box.height; y++) {
    const row = read.origin + pickedIndex(resize, 'y', y) * read.stepY;
    for (let x = 0, o = write.origin + box.x * units + y * write.stepY; x < box.width; x++) {
      for (let i = row + columns[x]!, end = i + units; i < end;) to[o++] = from[i++]!;
    }
  }
}
