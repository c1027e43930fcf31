import type { Size } from '../../types.js';
import { isComplete, outOfMemoryError } from './context.js';
import type { ScratchFormat } from './formats.js';
import { invalidate, usesEnough } from './invalidation.js';

/** Layers that hold a picture between passes, and a framebuffer to draw into them all. */
export class ScratchSurface {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly size: Size;
  /** The pixels of one fragment. */
  readonly group: Size;
  readonly #gl: WebGL2RenderingContext;
  readonly #layers: number;
  /** Whether `discard` may invalidate it, which its owner finds out. */
  isDiscardable = false;

  constructor(gl: WebGL2RenderingContext, size: Size, { internal, layers }: ScratchFormat, group: Size) {
    this.#gl = gl;
    this.size = size;
    this.group = group;
    this.#layers = layers;
    this.texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl[internal], size.width / group.width, size.height / group.height, layers);

    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.framebuffer);
    const attachments = Array.from({ length: layers }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer);
    attachments.forEach((attachment, layer) =>
      gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, attachment, this.texture, 0, layer),
    );
    gl.drawBuffers(attachments);

    if (isComplete(gl)) return;
    this.dispose();
    throw outOfMemoryError(gl, size);
  }

  /** Call it before a pass that writes this much of it, and after the last pass that reads that. */
  discard(used: Size): void {
    if (this.isDiscardable && usesEnough(used, this.size)) invalidate(this.#gl, this.framebuffer, this.#layers);
  }

  dispose(): void {
    this.#gl.deleteFramebuffer(this.framebuffer);
    this.#gl.deleteTexture(this.texture);
  }
}
