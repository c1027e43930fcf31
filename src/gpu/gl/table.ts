import type { Size } from '../../types.js';
import { FlatSurface } from './flat-surface.js';
import { WORDS } from './formats.js';

/** Floats that a shader looks up, four a texel. A zoom only writes to it, and only on a change. */
export class Table {
  readonly #surface: FlatSurface;
  readonly #capacity: Size;
  #values: Float32Array | undefined;

  constructor(gl: WebGL2RenderingContext, longestRow: number, mostRows: number) {
    this.#surface = new FlatSurface(gl);
    this.#capacity = { width: longestRow / 4, height: mostRows };
  }

  /** Takes its memory, if it has none yet. */
  reserve(): void {
    this.#surface.reshape(this.#capacity, WORDS);
  }

  holding(values: Float32Array, rows: number): WebGLTexture {
    this.reserve();
    if (this.#values !== values)
      this.#surface.write({ width: values.length / rows / 4, height: rows }, WORDS, new Uint32Array(values.buffer));
    this.#values = values;
    return this.#surface.texture;
  }

  dispose(): void {
    this.#surface.dispose();
  }
}
