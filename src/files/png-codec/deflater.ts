import type { Bytes } from '../../formats/bytes.js';
import { storingDeflater } from '../../formats/zlib.js';
import { nodeModule } from '../../platform/node.js';

export interface Deflater {
  write(bytes: Bytes): Promise<unknown> | void;
  close(): Promise<unknown> | void;
}

/** A compressor of our own would cost every user 3 kB, for the sake of smaller files from a few old browsers. */
export function createDeflater(onBytes: (bytes: Uint8Array) => void): Deflater {
  if (typeof CompressionStream === 'undefined') return storingDeflater(onBytes);
  const zlib = nodeModule<NodeZlib>('zlib');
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
