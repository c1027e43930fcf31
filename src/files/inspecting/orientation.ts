import { stridesOf } from '../../cpu/strides.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { unitBytesOf, unitsOf } from '../../pixels/patch.js';
import { NO_SIZE, transformBox } from '../../plan/geometry/box.js';
import { chain, invert, turnedSize, type Matrix } from '../../plan/geometry/matrix.js';
import { turnBeforeOf } from '../../plan/layout.js';
import type { Size } from '../../types.js';

/** Each EXIF orientation, from 1 on, is so many clockwise quarter turns. Some mirror the picture first. */
const TURNS = [0, 0, 2, 2, 3, 1, 1, 3];
const MIRRORED = [2, 4, 5, 7];

/** From a picture as it is stored to the picture as it is shown. */
export function matrixOf(orientation: number, stored = NO_SIZE): Matrix {
  return turnBeforeOf(stored, {
    flip: MIRRORED.includes(orientation) ? 'horizontal' : undefined,
    turnsBefore: TURNS[orientation - 1]!,
  });
}

/** The orientation of a matrix that only mirrors and turns by quarters. */
export function orientationOf(matrix: Matrix): number {
  return (
    1 +
    TURNS.findIndex((_, n) =>
      matrixOf(n + 1)
        .slice(0, 4)
        .every((term, i) => term === matrix[i]),
    )
  );
}

export function swapsAxes(orientation: number): boolean {
  return orientation > 4;
}

export function shownSize(stored: Size, orientation: number): Size {
  return turnedSize(stored, Number(swapsAxes(orientation)));
}

/** For pixels that have been turned with their orientation still pending: the one that shows them as the source was shown, turned alike. */
export function orientationAfter(pending: number, turn: Matrix): number {
  return orientationOf(chain(invert(turn), matrixOf(pending), turn));
}

/** Reads a picture as it is shown. */
export function uprightReader(stored: PatchReader, orientation: number): PatchReader {
  if (orientation === 1) return stored;
  const toStored = invert(matrixOf(orientation, stored.size));
  const size = shownSize(stored.size, orientation);
  const { encoding, passRows } = stored;
  return {
    ...stored,
    size,
    async read(box, memory) {
      const input = await stored.read(transformBox(toStored, box), memory.input);
      const patch = memory.patchFor(box, encoding);
      const bytes = unitBytesOf(input);
      const [from, to] = [unitsOf(input.data, bytes), unitsOf(patch.data, bytes)];
      const units = (input.channels * input.data.BYTES_PER_ELEMENT) / bytes;
      const { origin, stepX, stepY } = stridesOf(input, toStored, units);
      for (let y = box.y, o = 0; y < box.y + box.height; y++) {
        for (let x = 0, i = origin + box.x * stepX + y * stepY; x < box.width; x++, i += stepX) {
          for (let unit = 0; unit < units; unit++) to[o++] = from[i + unit]!;
        }
      }
      return patch;
    },
    // Any row that shows may need the first that is stored.
    passRows: passRows && ((end) => passRows(end === Infinity ? end : 0)),
  };
}
