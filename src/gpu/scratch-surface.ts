import { RotationError } from '../errors.js';
import type { Axis } from '../geometry/shear.js';
import { GROUP } from '../geometry/tile.js';
import type { Size } from '../types.js';
import { checkContext } from './context.js';
import type { ScratchFormat } from './formats.js';

export interface ScratchLayout {
  format: ScratchFormat;
  /** The axis along which a fragment's pixels are neighbours. */
  groupAxis: Axis;
}

/** Holds a fragment's four 8-bit pixels in one texel, and so needs no layers: see shaders/stack.glsl. */
export const PACKED_BYTES = 'RGBA32UI';

/** Pixels as shaders/scratch.glsl lays them out, and a framebuffer to draw them. */
export class ScratchSurface {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly size: Size;
  readonly groupAxis: Axis;
  readonly #gl: WebGL2RenderingContext;

  constructor(gl: WebGL2RenderingContext, size: Size, { format, groupAxis }: ScratchLayout) {
    this.#gl = gl;
    this.size = size;
    this.groupAxis = groupAxis;
    this.texture = gl.createTexture();
    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.framebuffer);
    const [width, height] = groupAxis === 'x' ? [size.width / GROUP, size.height] : [size.width, size.height / GROUP];
    if (format === PACKED_BYTES) this.#attachFlat(gl[format], width, height);
    else this.#attachLayers(gl[format], width, height);

    // Some phones limit the bits that one fragment may write.
    if (gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE) return;
    this.dispose();
    checkContext(gl);
    throw new RotationError(
      'no-webgl2',
      `This device cannot draw ${GROUP} pixels at once into ${format}. Use a narrower format, or the CPU back end.`,
    );
  }

  holds({ width, height }: Size): boolean {
    return width <= this.size.width && height <= this.size.height;
  }

  dispose(): void {
    this.#gl.deleteFramebuffer(this.framebuffer);
    this.#gl.deleteTexture(this.texture);
  }

  #attachFlat(format: GLenum, width: number, height: number): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
  }

  /** WebGL2 guarantees four draw buffers. */
  #attachLayers(format: GLenum, width: number, height: number): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, format, width, height, GROUP);
    const attachments = Array.from({ length: GROUP }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer);
    attachments.forEach((attachment, layer) =>
      gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, attachment, this.texture, 0, layer),
    );
    gl.drawBuffers(attachments);
  }
}
