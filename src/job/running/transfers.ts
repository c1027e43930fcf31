import { contextLostError } from '../../gpu/gl/context.js';
import { FlatSurface } from '../../gpu/gl/flat-surface.js';
import { FORMATS, type Format } from '../../gpu/gl/formats.js';
import { byteLengthOf, ReadBuffer, STAMP_BYTES } from '../../gpu/gl/read-buffer.js';
import { checkAttached, indexIn, pastePatch, type Patch } from '../../pixels/patch.js';
import type { Box } from '../../plan/geometry/box.js';
import type { Size } from '../../types.js';
import type { Trip } from './trips.js';

/**
 * The memory that tiles pass through on their way to the GPU and back. All of it is used again for the next tile,
 * as first touching new memory can cost more than rotating it.
 */
export class Transfers {
  #input: FlatSurface | undefined;
  #output: FlatSurface | undefined;
  readonly #gl: WebGL2RenderingContext;
  readonly #maxSide: number;
  readonly #idleBuffers: ReadBuffer[] = [];
  #staging = new ArrayBuffer(0);

  constructor(gl: WebGL2RenderingContext, maxSide: number) {
    this.#maxSide = maxSide;
    this.#gl = gl;
  }

  /** Writes a box of the patch into the corner of a texture. */
  upload(source: Patch, box: Box, { format, toTexels }: Trip): WebGLTexture {
    const gl = this.#gl;
    checkAttached(source);
    const { storage } = FORMATS[format];
    const input = (this.#input ??= new FlatSurface(gl));
    input.reserve(this.#paddedSize(box), storage);
    if (toTexels) {
      const texels = this.#stagingFor(box, format);
      toTexels(source, box, texels);
      input.write(box, storage, texels);
    } else {
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, source.width);
      input.write(
        box,
        storage,
        source.data.subarray(indexIn(source, box.x, box.y), indexIn(source, box.x + box.width, box.y + box.height - 1)),
      );
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
    }
    return input.texture;
  }

  framebufferFor(size: Size, { format }: Trip): WebGLFramebuffer {
    this.#output ??= new FlatSurface(this.#gl);
    this.#output.reserve(this.#paddedSize(size), FORMATS[format].storage);
    return this.#output.framebuffer;
  }

  /** Reads the framebuffer's corner into a box of the result. The framebuffer is free again as soon as this is called. */
  async download(result: Patch, box: Box, { format, fromTexels }: Trip): Promise<void> {
    const buffer = this.#idleBuffers.pop() ?? new ReadBuffer(this.#gl);
    try {
      await buffer.readFrom(this.#output!.framebuffer, box, FORMATS[format].storage);
      // No wait comes after this, so all tiles can share the staging memory.
      const texels = this.#stagingFor(box, format);
      if (!buffer.copyTo(this.#staging)) throw contextLostError();
      if (fromTexels) fromTexels(texels, result, box);
      else pastePatch(result, { ...box, channels: 4, data: texels });
    } finally {
      this.#idleBuffers.push(buffer);
    }
  }

  /** Frees all memory, until the next tile. Only when no download is under way. */
  release(): void {
    for (const owned of [this.#input, this.#output, ...this.#idleBuffers.splice(0)]) owned?.dispose();
    this.#input = this.#output = undefined;
    this.#staging = new ArrayBuffer(0);
  }

  #stagingFor(size: Size, format: Format): Uint8ClampedArray | Float32Array {
    const bytes = byteLengthOf(size, FORMATS[format].storage) + STAMP_BYTES;
    if (this.#staging.byteLength < bytes) this.#staging = new ArrayBuffer(bytes);
    return new (format === 'rgba8' ? Uint8ClampedArray : Float32Array)(this.#staging, 0, 4 * size.width * size.height);
  }

  /** A little more than is asked for, as the next tile is seldom quite the same size. */
  #paddedSize({ width, height }: Size): Size {
    const roundUp = (side: number): number => Math.min(128 * Math.ceil(side / 128), Math.max(side, this.#maxSide));
    return { width: roundUp(width), height: roundUp(height) };
  }
}
