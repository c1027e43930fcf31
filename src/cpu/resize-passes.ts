import { createPatch, pastePatch, unitBytesOf, unitsOf, type Patch } from '../pixels/patch.js';
import { depthOf } from '../pixels/pixels.js';
import { HALVING_BIAS, HALVING_SUM, HALVING_WEIGHTS } from '../plan/filters/halving.js';
import { splitBox, type Box } from '../plan/geometry/box.js';
import { IDENTITY } from '../plan/geometry/matrix.js';
import { firstHalvingTap, partsOf, pickedIndex, readsOf, tapsOf, type Resize } from '../plan/resize.js';
import { minVisibleAlpha } from '../plan/rotation.js';
import { lanesOf, type Workspace } from './line-kernels.js';
import { addressesOf, rowUnpacker, stageForFilter } from './staging.js';
import { stridesOf } from './strides.js';

/** Of a halved picture, whose floats then stay in cache. */
const HALVING_BLOCK = { width: 128, height: 32 };

/** A patch that holds a box of the picture that these steps make of the source. */
export function readResized(resizes: Resize[], source: Patch, box: Box, workspace: Workspace): Patch {
  const resize = resizes[resizes.length - 1];
  if (!resize) return source;
  const patch = createPatch(box, source);
  for (const part of partsOf(resize, box)) {
    drawResized(
      resize,
      readResized(resizes.slice(0, -1), source, readsOf(resize, part), workspace),
      patch,
      part,
      workspace,
    );
  }
  return patch;
}

/** Writes a box of one step's picture, from a patch that holds what the box reads. */
export function drawResized(resize: Resize, input: Patch, output: Patch, box: Box, workspace: Workspace): void {
  if (resize.kind === 'pick') pick(resize, input, output, box);
  else for (const block of splitBox(box, HALVING_BLOCK)) halve(resize, input, output, block, workspace);
}

function pick(resize: Resize, input: Patch, output: Patch, box: Box): void {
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

/** The CPU's twin of shaders/smooth/halve.frag. */
function halve(resize: Resize, source: Patch, target: Patch, box: Box, workspace: Workspace): void {
  const [halvesX, halvesY] = [resize.scale.x < 1, resize.scale.y < 1];
  const columns = (box.width - 1) / resize.scale.x + tapsOf(resize, 'x');
  const rows = (box.height - 1) / resize.scale.y + tapsOf(resize, 'y');
  const pixelBytes = 4 * lanesOf(source);
  const pitch = pixelBytes * columns;
  const staging = stageForFilter(resize.light, workspace, source, readsOf(resize, box), box, {
    rows: pitch * rows,
    row: pitch,
    halved: pitch,
  });
  const { kernels, at, output, curves } = staging;
  const unpackRow = rowUnpacker(staging, IDENTITY);
  const [left, top] = [firstHalvingTap(resize, 'x', box.x), firstHalvingTap(resize, 'y', box.y)];
  for (let row = 0; row < rows; row++) unpackRow(top + row, left, columns, at.rows + row * pitch);

  const [outer, middle, inner] = HALVING_WEIGHTS.map((weight) => weight / HALVING_SUM) as [number, number, number];
  const { origin, stepX, stepY } = addressesOf(output, IDENTITY);
  const depth = depthOf(output);
  for (let y = 0; y < box.height; y++) {
    const firstRow = at.rows + (y / resize.scale.y) * pitch;
    if (halvesY) kernels.weighSix(outer, middle, inner, firstRow, pitch, 16, Math.ceil(pitch / 16), at.row, 16);
    const row = halvesY ? at.row : firstRow;
    if (halvesX)
      kernels.weighSix(outer, middle, inner, row, pixelBytes, 2 * pixelBytes, box.width, at.halved, pixelBytes);
    kernels.pack(
      halvesX ? at.halved : row,
      box.width,
      output.channels,
      depth,
      curves,
      minVisibleAlpha(depth > 8),
      HALVING_BIAS,
      origin + box.x * stepX + (box.y + y) * stepY,
      stepX,
    );
  }
  pastePatch(target, output);
}
