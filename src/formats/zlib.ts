import { Inflate } from 'fflate';
import { bytesOf, join, type Bytes } from './bytes.js';

/** Deflate packs at most this many bytes into one. */
export const GREATEST_RATIO = 1032;

/** Input is inflated in pieces of this size, so that no piece of output is over 17 MB. */
const INPUT_PIECE = 2 ** 14;

/** A stored block, the longest stretch that gives nothing until its end, is a quarter of this. */
const MAX_INPUT_WITHOUT_OUTPUT = 2 ** 18;

/** Inflates a zlib stream a bounded piece at a time, for as long as the caller wants more. Throws if it is damaged. */
export function* inflate(parts: Iterable<Uint8Array>): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const stream = new Inflate((piece) => void (piece.length > 0 && pieces.push(piece)));
  let headerLeft = 2;
  let inputSinceOutput = 0;
  for (const part of parts) {
    for (let start = Math.min(headerLeft, part.length); start < part.length; start += INPUT_PIECE) {
      const input = part.subarray(start, start + INPUT_PIECE);
      stream.push(input);
      // The inflater keeps all that follows its stream's end, and copies it again with each piece.
      inputSinceOutput = pieces.length > 0 ? 0 : inputSinceOutput + input.length;
      if (inputSinceOutput > MAX_INPUT_WITHOUT_OUTPUT) return;
      yield* pieces.splice(0);
    }
    headerLeft = Math.max(0, headerLeft - part.length);
  }
}

/** Inflates a whole zlib stream. Returns undefined if it is damaged, or holds more than `most` bytes. */
export function inflateWhole(bytes: Uint8Array, most: number): Bytes | undefined {
  const pieces: Uint8Array[] = [];
  let length = 0;
  try {
    for (const piece of inflate([bytes])) {
      if ((length += piece.length) > most) return undefined;
      pieces.push(piece);
    }
  } catch {
    return undefined;
  }
  return length > 0 ? join(pieces) : undefined;
}

export interface Deflater {
  write(bytes: Bytes): Promise<unknown> | void;
  close(): Promise<unknown> | void;
}

/** A zlib stream that compresses nothing, which every reader takes. */
export function storingDeflater(onBytes: (bytes: Uint8Array) => void): {
  write(bytes: Uint8Array): void;
  close(): void;
} {
  let [sum, sumOfSums] = [1, 0];
  onBytes(Uint8Array.of(0x78, 1));
  return {
    write(bytes) {
      for (let start = 0; start < bytes.length; start += 65_535) {
        const block = bytes.subarray(start, start + 65_535);
        for (const byte of block) sumOfSums = (sumOfSums + (sum = (sum + byte) % 65_521)) % 65_521;
        onBytes(join([[0], bytesOf(block.length, 2, true), bytesOf(~block.length, 2, true), block]));
      }
    },
    close: () => onBytes(join([[1, 0, 0, 255, 255], bytesOf(sumOfSums, 2), bytesOf(sum, 2)])),
  };
}

/** A compressor of our own would cost every user 3 kB, for the sake of smaller files from a few old browsers. */
export function createDeflater(onBytes: (bytes: Uint8Array) => void): Deflater {
  if (typeof CompressionStream === 'undefined') return storingDeflater(onBytes);
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): NodeZlib } };
  const zlib = process?.getBuiltinModule?.('node:zlib');
  return zlib ? nodeDeflater(zlib, onBytes) : streamDeflater(onBytes);
}

function streamDeflater(onBytes: (bytes: Uint8Array) => void): Deflater {
  const { readable, writable } = new CompressionStream('deflate');
  const collected = readable.pipeTo(new WritableStream({ write: onBytes }));
  const writer = writable.getWriter();
  return { write: (bytes) => writer.write(bytes), close: () => Promise.all([writer.close(), collected]) };
}

/** As much of Node's module as is used. */
interface NodeZlib {
  createDeflate(options: { chunkSize: number }): {
    on(event: 'data' | 'end' | 'error', listener: (bytes: Uint8Array) => void): void;
    write(bytes: Uint8Array, done: () => void): void;
    end(): void;
  };
}

/** The caller makes the next bytes while so many writes wait to be deflated. */
const WRITES_AHEAD = 8;

/**
 * Node deflates on another thread, which waits for ours whenever its output is full. Under a `CompressionStream` that is every
 * 16 kB, so the two would hardly ever work at once.
 */
function nodeDeflater(zlib: NodeZlib, onBytes: (bytes: Uint8Array) => void): Deflater {
  const stream = zlib.createDeflate({ chunkSize: 2 ** 20 });
  const writes: Promise<void>[] = [];
  stream.on('data', onBytes);
  const ended = new Promise<unknown>((resolve, reject) => {
    stream.on('end', resolve);
    stream.on('error', reject);
  });
  return {
    write(bytes) {
      writes.push(new Promise((resolve) => stream.write(bytes, resolve)));
      return Promise.race([ended, writes.length > WRITES_AHEAD && writes.shift()]);
    },
    close() {
      stream.end();
      return ended;
    },
  };
}
