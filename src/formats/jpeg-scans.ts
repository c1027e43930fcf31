import { numberAt, type Bytes } from './bytes.js';
import { defaultHuffmanTables, huffmanTablesIn, ScanReader, type HuffmanTable } from './jpeg-huffman.js';
import { segmentsOf } from './jpeg-segments.js';

// Nothing in a JPEG states the length of its coded data. So the only way to tell a whole file with no end marker from one
// that is cut short is to follow the codes and count the blocks. No pixel is computed.

const [BASELINE, EXTENDED, PROGRESSIVE, TABLES, SCAN, RESTART_INTERVAL] = [0xc0, 0xc1, 0xc2, 0xc4, 0xda, 0xdd];

/** Encoders write about ten. A progressive scan of a few bytes can cover every block, so this bounds the time. */
const MAX_SCANS = 100;

interface Component {
  id: number;
  /** Its blocks across and down in one unit of an interleaved scan. */
  across: number;
  down: number;
  /** Its blocks in a scan of its own. */
  blocks: number;
  /** The coefficients that no scan has yet given in full. */
  lacking: Set<number>;
  /** For progressive scans: a bit for each coefficient of each block, set once it is other than zero. */
  nonzero: Uint8Array;
}

interface Frame {
  isProgressive: boolean;
  components: Component[];
  /** In an interleaved scan. */
  units: number;
}

/** The coefficients that a scan codes, in zigzag order. */
interface Band {
  first: number;
  last: number;
  /** Whether the scan only adds a bit to each. */
  refines: boolean;
  /** How many of the coming blocks have no more codes. */
  emptyBlocks: number;
}

/** Where the scan that completes the picture ends. Returns undefined if there is none, or the file is not Huffman coded. */
export function endOfLastScan(file: Bytes): number | undefined {
  const tables = defaultHuffmanTables();
  let frame: Frame | undefined;
  let [restartInterval, scans] = [0, 0];
  try {
    for (const { marker, body, end } of segmentsOf(file)) {
      if ([BASELINE, EXTENDED, PROGRESSIVE].includes(marker))
        frame ??= frameOf(body, marker === PROGRESSIVE, file.length);
      else if (marker === TABLES) for (const [id, table] of huffmanTablesIn(body)) tables.set(id, table);
      else if (marker === RESTART_INTERVAL) restartInterval = numberAt(body, 0, 2);
      if (marker !== SCAN) continue;
      if (!frame || ++scans > MAX_SCANS) return undefined;
      const reader = new ScanReader(file, end);
      readScan(reader, body, frame, tables, restartInterval);
      if (frame.components.every(({ lacking }) => lacking.size === 0))
        return reader.isInZeroFill ? undefined : reader.offset;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return undefined;
}

function frameOf(body: Bytes, isProgressive: boolean, fileLength: number): Frame {
  const [height, width] = [numberAt(body, 1, 2), numberAt(body, 3, 2)];
  const samplings = Array.from({ length: Math.min(body[5] ?? 0, 4) }, (_, n) => {
    const factors = body[7 + 3 * n] ?? 0;
    return { id: body[6 + 3 * n] ?? 0, across: factors >> 4, down: factors & 15 };
  });
  const unitWidth = 8 * Math.max(...samplings.map(({ across }) => across));
  const unitHeight = 8 * Math.max(...samplings.map(({ down }) => down));
  const blocksOf = (across: number, down: number): number =>
    Math.ceil((width * across) / unitWidth) * Math.ceil((height * down) / unitHeight);
  const components = samplings.map((sampling) => {
    const blocks = blocksOf(sampling.across, sampling.down);
    // Each block takes a bit at least, which bounds the memory that a header can ask for.
    if (!(blocks > 0 && blocks <= 8 * fileLength)) throw new RangeError();
    const lacking = new Set(Array.from({ length: 64 }, (_, index) => index));
    return { ...sampling, blocks, lacking, nonzero: new Uint8Array(isProgressive ? 8 * blocks : 0) };
  });
  return { isProgressive, components, units: blocksOf(1, 1) };
}

function readScan(
  reader: ScanReader,
  header: Bytes,
  frame: Frame,
  tables: Map<number, HuffmanTable>,
  restartInterval: number,
): void {
  const parts = Array.from({ length: header[0] ?? 0 }, (_, n) => {
    const component = frame.components.find(({ id }) => id === header[1 + 2 * n]);
    if (!component) throw new RangeError();
    const ids = header[2 + 2 * n] ?? 0;
    return { component, dc: tables.get(ids >> 4), ac: tables.get(0x10 | (ids & 15)) };
  });
  const [first = 0, last = 63, precision = 0] = frame.isProgressive ? header.subarray(1 + 2 * parts.length) : [];
  if (parts.length === 0 || last > 63) throw new RangeError();
  const band = { first, last, refines: precision > 15, emptyBlocks: 0 };

  const isInterleaved = parts.length > 1;
  const units = isInterleaved ? frame.units : parts[0]!.component.blocks;
  for (let unit = 0; unit < units; unit++) {
    if (unit > 0 && unit % restartInterval === 0) reader.skipRestartMarker();
    for (const { component, dc, ac } of parts) {
      for (let left = isInterleaved ? component.across * component.down : 1; left > 0; left--) {
        if (first === 0) reader.bits(band.refines ? 1 : reader.symbol(dc));
        if (last > 0) readBlock(reader, ac, band, component.nonzero, 8 * unit);
      }
    }
  }
  const leavesNoBitOut = (precision & 15) === 0;
  for (const { component } of leavesNoBitOut ? parts : [])
    for (let index = first; index <= last; index++) component.lacking.delete(index);
}

/** Reads the AC coefficients of one block, whose bits start at byte `at` of `nonzero`. */
function readBlock(
  reader: ScanReader,
  table: HuffmanTable | undefined,
  band: Band,
  nonzero: Uint8Array,
  at: number,
): void {
  let index = Math.max(band.first, 1);
  /** Moves to the zero coefficient after this many. In a refinement, each other one on the way has a correction bit. */
  const skipZeros = (zeros: number): void => {
    if (!band.refines) index += zeros;
    else
      for (; index <= band.last; index++) {
        if (nonzero[at + (index >> 3)]! & (1 << (index & 7))) reader.bits(1);
        else if (zeros-- === 0) break;
      }
  };
  while (band.emptyBlocks === 0 && index <= band.last) {
    const symbol = reader.symbol(table);
    const [run, size] = [symbol >> 4, symbol & 15];
    if (size === 0 && run < 15) {
      band.emptyBlocks = 2 ** run + reader.bits(run);
      break;
    }
    reader.bits(size);
    skipZeros(run);
    if (size > 0 && nonzero.length > 0) nonzero[at + (index >> 3)]! |= 1 << (index & 7);
    index++;
  }
  if (band.emptyBlocks === 0) return;
  band.emptyBlocks--;
  skipZeros(64);
}
