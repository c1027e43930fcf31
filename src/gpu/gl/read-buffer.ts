import { areEqual } from '../../platform/known-bytes.js';
import type { Raster, Size } from '../../types.js';
import { checkContext, outOfMemoryError, whenGpuIsDone } from './context.js';
import { FlatSurface } from './flat-surface.js';
import { FORMATS, type TextureStorage } from './formats.js';

/** Each reading ends with one pixel that no other reading has. */
export const STAMP_BYTES = 4;
const STAMP_SIZE = { width: 1, height: 1 };
let readings = 0;

export function byteLengthOf({ width, height }: Size, { type }: TextureStorage): number {
  return width * height * (type === 'UNSIGNED_BYTE' ? 4 : 16);
}

/**
 * Brings pixels back from the GPU without blocking until it is done. It takes one reading at a time.
 *
 * After a reset of the GPU, a browser may signal the fence, hand over stale bytes or none, and report the loss only
 * later. The stamp tells such a reading from a true one.
 */
export class ReadBuffer {
  readonly #gl: WebGL2RenderingContext;
  readonly #buffer: WebGLBuffer;
  readonly #stampSurface: FlatSurface;
  #stamp = new Uint8Array(0);
  #length = 0;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#buffer = gl.createBuffer();
    this.#stampSurface = new FlatSurface(gl);
  }

  /** Reads a framebuffer's corner. The framebuffer is free again as soon as this is called. */
  async readFrom(framebuffer: WebGLFramebuffer, size: Size, storage: TextureStorage): Promise<void> {
    const gl = this.#gl;
    const length = byteLengthOf(size, storage);
    this.#stamp = Uint8Array.of(++readings, readings >> 8, readings >> 16, 255);
    this.#stampSurface.replace(STAMP_SIZE, FORMATS.rgba8.storage, this.#stamp);

    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, this.#buffer);
    try {
      // Also when the size is the same: Chromium warns about a buffer that is refilled without this.
      gl.bufferData(gl.PIXEL_PACK_BUFFER, length + STAMP_BYTES, gl.STREAM_READ);
      // Checking the allocation waits for the GPU. So it is skipped if this size has been allocated before, and the
      // stamp catches a failure.
      if (length > this.#length && gl.getBufferParameter(gl.PIXEL_PACK_BUFFER, gl.BUFFER_SIZE) !== length + STAMP_BYTES)
        throw outOfMemoryError(gl, size);
      this.#length = length;
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      gl.readPixels(0, 0, size.width, size.height, gl[storage.channels], gl[storage.type], 0);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.#stampSurface.framebuffer);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, length);
    } finally {
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    }
    await whenGpuIsDone(gl);
  }

  /** Copies the reading and its stamp to the start of `memory`. False if they are not what was read. */
  copyTo(memory: ArrayBuffer): boolean {
    const gl = this.#gl;
    const bytes = new Uint8Array(memory, 0, this.#length + STAMP_BYTES);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, this.#buffer);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, bytes);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    return areEqual(bytes.subarray(this.#length), this.#stamp);
  }

  dispose(): void {
    this.#gl.deleteBuffer(this.#buffer);
    this.#stampSurface.dispose();
  }
}

/** Reads a framebuffer once, into new memory. Returns undefined if the stamp shows that the reading is stale. */
export async function readOnce(
  gl: WebGL2RenderingContext,
  framebuffer: WebGLFramebuffer,
  size: Size,
  storage: TextureStorage,
): Promise<Uint8Array | undefined> {
  const buffer = new ReadBuffer(gl);
  try {
    await buffer.readFrom(framebuffer, size, storage);
    const length = byteLengthOf(size, storage);
    const memory = new ArrayBuffer(length + STAMP_BYTES);
    return buffer.copyTo(memory) ? new Uint8Array(memory, 0, length) : undefined;
  } finally {
    buffer.dispose();
  }
}

/** Waits for the GPU. */
export function readNow(
  gl: WebGL2RenderingContext,
  { framebuffer }: FlatSurface,
  into: Raster,
  { channels, type }: TextureStorage,
): void {
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
  gl.readPixels(0, 0, into.width, into.height, gl[channels], gl[type], into.data);
  checkContext(gl);
}
