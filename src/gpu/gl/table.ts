import type { Size } from '../../types.js';
import { FlatSurface } from './flat-surface.js';
import { WORDS } from './formats.js';

/** Floats that a shader looks up, four a texel. A zoom only writes to it, and only on a change. A skew may make it grow. */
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
    this.#surface.reserve(this.#capacity, WORDS);
  }

  holding(values: Float32Array, rows: number): WebGLTexture {
    if (this.#values === values) return this.#surface.texture;
    const size = { width: values.length / rows / 4, height: rows };
    // It doubles, so that a growing skew allocates only a few times.
    while (size.width > this.#capacity.width) this.#capacity.width *= 2;
    this.#values = undefined;
    this.reserve();
    this.#surface.write(size, WORDS, new Uint32Array(values.buffer));
    this.#values = values;
    return this.#surface.texture;
  }

  dispose(): void {
    this.#surface.dispose();
  }
}
