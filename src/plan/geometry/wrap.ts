import type { Size } from '../../types.js';
import { clamp, clampBox, type Box } from './box.js';

/** What a read past a picture's edge finds: the nearest pixel, or the mirror image about the picture's outer edge. */
export type Wrap = 'clamp' | 'mirror';

/** A picture of this size that goes on for ever. */
export interface Wrapping {
  size: Size;
  wrap: Wrap;
}

/** The pixel of a line of `side` pixels that shows at any index. It is the twin of shaders/common/wrap.glsl. */
export function wrappedIndex(index: number, side: number, wrap: Wrap): number {
  if (wrap === 'clamp') return clamp(index, 0, side - 1);
  const inPeriod = index - 2 * side * Math.floor(index / (2 * side));
  return inPeriod < side ? inPeriod : 2 * side - 1 - inPeriod;
}

/** The pixels of the picture that reads in `box` reach. They are never more than the box has. */
export function wrappedBox(box: Box, { size, wrap }: Wrapping): Box {
  if (wrap === 'clamp') return clampBox(box, size);
  const [x, width] = mirroredSpan(box.x, box.width, size.width);
  const [y, height] = mirroredSpan(box.y, box.height, size.height);
  return { x, y, width, height };
}

function mirroredSpan(start: number, count: number, side: number): [start: number, count: number] {
  const indices: number[] = [];
  forEachRun(start, Math.min(count, 2 * side), side, 'mirror', (_, first, direction, length) =>
    indices.push(first, first + direction * (length - 1)),
  );
  const least = Math.min(...indices);
  return [least, Math.max(...indices) + 1 - least];
}

/**
 * Cuts `count` pixels of a line, from `start` on, into runs. A run begins `offset` pixels after the start, and shows the picture
 * from its pixel `first` on, forwards (1), backwards (−1) or repeated (0).
 */
export function forEachRun(
  start: number,
  count: number,
  side: number,
  wrap: Wrap,
  visit: (offset: number, first: number, direction: number, length: number) => void,
): void {
  for (let offset = 0; offset < count;) {
    const index = start + offset;
    const copy = Math.floor(index / side);
    const isRepeated = wrap === 'clamp' && copy !== 0;
    const end = !isRepeated ? (copy + 1) * side : copy < 0 ? 0 : Infinity;
    const length = Math.min(end - index, count - offset);
    visit(offset, wrappedIndex(index, side, wrap), isRepeated ? 0 : copy % 2 === 0 ? 1 : -1, length);
    offset += length;
  }
}
