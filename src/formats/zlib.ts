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
