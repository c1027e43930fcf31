import { contains } from '../plan/geometry/box.js';
import { forEachRun, wrappedIndex, type Wrapping } from '../plan/geometry/wrap.js';
import { pastePatch, unitBytesOf, unitsOf, type Patch } from './patch.js';

/** A shorter run is quicker to copy in a loop than with a call. */
const LONG_RUN = 32;

/** Part of a row, in units. It is copied whole if `isWhole`, and else unit by unit. */
interface Segment {
  start: number;
  end: number;
  isWhole: boolean;
}

/** Fills a patch that may lie past a picture's edges. `source` holds the pixels that show there. */
export function pasteWrapped(target: Patch, source: Patch, { size, wrap }: Wrapping): void {
  if (contains(source, target)) return pastePatch(target, source, target);
  const bytes = unitBytesOf(source);
  const [from, to] = [unitsOf(source.data, bytes), unitsOf(target.data, bytes)];
  const units = (source.channels * source.data.BYTES_PER_ELEMENT) / bytes;
  const pitch = units * target.width;

  const columns = new Int32Array(pitch);
  const segments: Segment[] = [];
  forEachRun(target.x, target.width, size.width, wrap, (offset, first, direction, length) => {
    const [start, end, isWhole] = [units * offset, units * (offset + length), direction === 1 && length >= LONG_RUN];
    // A run that is copied whole needs only its start.
    for (let i = 0; i < (isWhole ? 1 : end - start); i++)
      columns[start + i] = units * (first - source.x + direction * Math.floor(i / units)) + (i % units);
    const last = segments[segments.length - 1];
    if (last && !last.isWhole && !isWhole) last.end = end;
    else segments.push({ start, end, isWhole });
  });

  /** Where each of the source's rows was first pasted. */
  const pasted = new Map<number, number>();
  for (let y = 0, at = 0; y < target.height; y++, at += pitch) {
    const row = units * source.width * (wrappedIndex(target.y + y, size.height, wrap) - source.y);
    const twin = pasted.get(row);
    if (twin !== undefined) {
      to.copyWithin(at, twin, twin + pitch);
      continue;
    }
    pasted.set(row, at);
    for (const { start, end, isWhole } of segments) {
      if (isWhole) to.set(from.subarray(row + columns[start]!, row + columns[start]! + end - start), at + start);
      else for (let i = start; i < end; i++) to[at + i] = from[row + columns[i]!]!;
    }
  }
}
