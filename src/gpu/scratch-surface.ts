import { RotationError } from '../errors.js';
import type { Axis } from '../geometry/shear.js';
import type { Size } from '../types.js';
import { checkContext } from './context.js';
import type { ScratchFormat } from './formats.js';

export interface ScratchLayout {
  format: ScratchFormat;
  /** The axis along which a fragment's pixels are neighbours. */
  groupAxis: Axis;
}

/** Pixels as shaders/scratch.glsl lays them out, and a framebuffer to draw them. */
export class ScratchSurface {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly size: Size;
  readonly layout: ScratchLayout;
  readonly #gl: WebGL2RenderingContext;

  constructor(gl: WebGL2RenderingContext, size: Size, layout: ScratchLayout) {
    const { internal, layers, group } = layout.format;
    this.#gl = gl;
    this.size = size;
    this.layout = layout;
    this.texture = gl.createTexture();
    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.framebuffer);
    const [width, height] =
      layout.groupAxis === 'x' ? [size.width / group, size.height] : [size.width, size.height / group];
    if (layers === 1) this.#attachFlat(gl[internal], width, height);
    else this.#attachLayers(gl[internal], width, height, layers);

    // Some phones limit the bits that one fragment may write.
    if (gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE) return;
    this.dispose();
    checkContext(gl);
    throw new RotationError(
      'no-webgl2',
      `This device cannot draw into ${layers} ${internal} layers at once. Use a narrower format, or the CPU back end.`,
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

  #attachLayers(format: GLenum, width: number, height: number, layers: number): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.texture);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, format, width, height, layers);
    const attachments = Array.from({ length: layers }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer);
    attachments.forEach((attachment, layer) =>
      gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, attachment, this.texture, 0, layer),
    );
    gl.drawBuffers(attachments);
  }
}
