import { hasCode } from '../errors.js';
import { isLost, whenGpuIsDone } from '../gpu/gl/context.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import type { TextureSource } from '../types.js';
import { TextureRenderer } from './texture-renderer.js';

/** An adapter's `TextureRenderer`, made at the first frame, as only then is the host's context known. */
export class HostPass {
  #current: { gl: WebGL2RenderingContext; pass: TextureRenderer } | undefined;

  /** An engine goes on calling while its context is lost, and expects nothing to happen. */
  run<T>(gl: WebGL2RenderingContext, work: (pass: TextureRenderer) => T): T | undefined {
    if (isLost(gl)) return undefined;
    try {
      if (this.#current?.gl !== gl) this.dispose();
      return work((this.#current ??= { gl, pass: new TextureRenderer(gl, 'engine') }).pass);
    } catch (error) {
      if (!isLost(gl)) throw error;
      return undefined;
    }
  }

  /**
   * Prepares the pass, and then lets the adapter `drawOnce` for the engine's share. A component may well unmount meanwhile, so neither
   * a disposal nor a loss is an error.
   */
  async prepare(
    gl: WebGL2RenderingContext,
    inputOf: () => [TextureSource, ResolvedOptions],
    drawOnce: () => void,
  ): Promise<void> {
    try {
      await this.run(gl, (pass) =>
        pass
          .prepare(...inputOf())
          .then(drawOnce)
          .then(() => whenGpuIsDone(gl)),
      );
    } catch (error) {
      if (!hasCode(error, 'context-lost', 'disposed')) throw error;
    }
  }

  dispose(): void {
    this.#current?.pass.dispose();
    this.#current = undefined;
  }
}
