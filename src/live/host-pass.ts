import { TextureRenderer } from './texture-renderer.js';

/** An adapter's `TextureRenderer`, made at the first frame, as only then is the host's context known. */
export class HostPass {
  #current: { gl: WebGL2RenderingContext; pass: TextureRenderer } | undefined;

  /** An engine goes on calling while its context is lost, and expects nothing to happen. */
  run(gl: WebGL2RenderingContext, work: (pass: TextureRenderer) => void): void {
    if (gl.isContextLost()) return;
    try {
      if (this.#current?.gl !== gl) this.dispose();
      work((this.#current ??= { gl, pass: new TextureRenderer(gl) }).pass);
    } catch (error) {
      if (!gl.isContextLost()) throw error;
    }
  }

  dispose(): void {
    this.#current?.pass.dispose();
    this.#current = undefined;
  }
}
