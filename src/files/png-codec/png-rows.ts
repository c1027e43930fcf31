import { HAS_PALETTE, paethGuess, rowBytesOf } from '../../formats/png.js';
import { rowsOf, type Patch } from '../../pixels/patch.js';
import { createDeflater } from './deflater.js';
import type { Packing } from './png-packing.js';

/** A browser deflates so much in about a frame's time. */
const BYTES_A_WRITE = 2 ** 19;

/** A row's filter is chosen on every so many bytes. A prime, so that every channel is seen. */
const SAMPLE_STEP = 5;

/** Is called between short stretches of work, with how many rows are done. It lets the event loop run, and stops the work by throwing. */
export type OnRows = (rows: number) => Promise<void>;

/** Packs, filters and deflates a picture's rows, from the top. */
export interface RowDeflater {
  /** The band is free again when this resolves, though it may still be deflating. */
  write(band: Patch): Promise<void>;
  close(): Promise<unknown>;
}

export function rowDeflater(
  width: number,
  packing: Packing,
  onRows: OnRows,
  onBytes: (bytes: Uint8Array) => void,
): RowDeflater {
  const [back, rowBytes] = [rowBytesOf(packing, 1), rowBytesOf(packing, width)];
  const rowsAWrite = Math.ceil(BYTES_A_WRITE / Math.max(rowBytes, width));
  // Palette indices and packed bits are not filtered, as differences between them only add noise.
  const isFiltered = packing.depth >= 8 && !(packing.colorType & HAS_PALETTE);
  // Each starts with a pixel of zeros, the left neighbour of the first.
  let [row, above] = [new Uint8Array(back + rowBytes), new Uint8Array(back + rowBytes)];
  const deflater = createDeflater(onBytes);
  return {
    async write(band) {
      for (let y = band.y, end = y + band.height; y < end;) {
        await onRows(y);
        const bytes = new Uint8Array(Math.min(rowsAWrite, end - y) * (1 + rowBytes));
        for (let start = 0; start < bytes.length; y++, start += 1 + rowBytes, [row, above] = [above, row]) {
          packing.packRow(rowsOf(band, y, 1), row.fill(0).subarray(back));
          bytes[start] = isFiltered ? bestFilter(row, above, back) : 0;
          filterRow(bytes[start]!, row, above, back, bytes.subarray(start + 1));
        }
        await deflater.write(bytes);
      }
    },
    close: async () => deflater.close(),
  };
}

/** Chooses the PNG row filter that leaves the smallest differences. */
function bestFilter(row: Uint8Array, above: Uint8Array, back: number): number {
  const sizeOf = (difference: number): number => Math.abs((difference << 24) >> 24);
  let [none, sub, up, average, paeth] = [0, 0, 0, 0, 0];
  for (let i = back; i < row.length; i += SAMPLE_STEP) {
    const byte = row[i]!;
    const left = row[i - back]!;
    const over = above[i]!;
    none += sizeOf(byte);
    sub += sizeOf(byte - left);
    up += sizeOf(byte - over);
    average += sizeOf(byte - ((left + over) >> 1));
    paeth += sizeOf(byte - paethGuess(left, over, above[i - back]!));
  }
  const costs = [none, sub, up, average, paeth];
  return costs.indexOf(Math.min(...costs));
}

/** Writes each byte less the filter's guess at it. */
function filterRow(filter: number, row: Uint8Array, above: Uint8Array, back: number, out: Uint8Array): void {
  const length = row.length - back;
  if (filter === 0) out.set(row.subarray(back));
  else if (filter === 1) for (let i = 0; i < length; i++) out[i] = row[i + back]! - row[i]!;
  else if (filter === 2) for (let i = 0; i < length; i++) out[i] = row[i + back]! - above[i + back]!;
  else if (filter === 3) for (let i = 0; i < length; i++) out[i] = row[i + back]! - ((row[i]! + above[i + back]!) >> 1);
  else for (let i = 0; i < length; i++) out[i] = row[i + back]! - paethGuess(row[i]!, above[i + back]!, above[i]!);
}
