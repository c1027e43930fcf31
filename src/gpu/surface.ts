import { RotationError } from '../errors.js';
import type { Axis } from '../geometry/shear.js';
import { GROUP } from '../geometry/tile.js';
import type { Size } from '../types.js';
import { checkContext } from './context.js';
import type { Storage } from './formats.js';

/** A texture of our own, and a framebuffer to draw into it. */
export interface Surface {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  dispose(): void;
}

/** A 2-D surface. Its texture object stays the same when its size or storage changes. */
export class FlatSurface implements Surface {
  readonly texture: WebGLTexture;
  readonly #gl: WebGL2RenderingContext;
  #framebuffer: WebGLFramebuffer | undefined;
  #shape: (Size & { storage: Storage }) | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.texture = gl.createTexture();
  }

  get framebuffer(): WebGLFramebuffer {
    if (this.#framebuffer) return this.#framebuffer;
    const gl = this.#gl;
    this.#framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.#framebuffer);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    return this.#framebuffer;
  }

  /** Makes the texture exactly this size. Allocates only on a change. */
  reshape(size: Size, storage: Storage): void {
    if (!this.#fits(size, storage, (have, want) => have === want)) this.#allocate(size, storage, null);
  }

  /** Makes the texture at least this size. */
  reserve(size: Size, storage: Storage): void {
    if (!this.#fits(size, storage, (have, want) => have >= want)) this.#allocate(size, storage, null);
  }

  /** Makes the texture this picture. If the browser refuses the picture, the texture is as it was. */
  replace(size: Size, storage: Storage, picture: ArrayBufferView | TexImageSource): void {
    if (this.#fits(size, storage, (have, want) => have === want)) this.write(size, storage, picture);
    else this.#allocate(size, storage, picture);
  }

  /** Writes a picture at texel (0, 0). */
  write({ width, height }: Size, { layout, type }: Storage, picture: ArrayBufferView | TexImageSource): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl[layout], gl[type], picture as TexImageSource);
  }

  dispose(): void {
    this.#gl.deleteFramebuffer(this.#framebuffer ?? null);
    this.#gl.deleteTexture(this.texture);
  }

  #fits(size: Size, storage: Storage, isEnough: (have: number, want: number) => boolean): boolean {
    const shape = this.#shape;
    return shape?.storage === storage && isEnough(shape.width, size.width) && isEnough(shape.height, size.height);
  }

  #allocate({ width, height }: Size, storage: Storage, picture: ArrayBufferView | TexImageSource | null): void {
    const gl = this.#gl;
    const { internal, layout, type } = storage;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl[internal], width, height, 0, gl[layout], gl[type], picture as TexImageSource);
    this.#shape = { width, height, storage };

    // A host samples a result with these. Filtering 32-bit floats would take an extension.
    const filter = internal === 'RGBA32F' ? gl.NEAREST : gl.LINEAR;
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  }
}

export function createSquareSurface(gl: WebGL2RenderingContext, side: number, storage: Storage): Surface {
  const surface = new FlatSurface(gl);
  surface.reshape({ width: side, height: side }, storage);
  return surface;
}

/** A square of pixels for passes along this axis, in the layout of shaders/scratch.glsl. WebGL2 guarantees its four draw buffers. */
export function createLayeredSurface(
  gl: WebGL2RenderingContext,
  side: number,
  { internal }: Storage,
  axis: Axis,
): Surface {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
  const [width, height] = axis === 'x' ? [side / GROUP, side] : [side, side / GROUP];
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl[internal], width, height, GROUP);

  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
  const attachments = Array.from({ length: GROUP }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer);
  attachments.forEach((attachment, layer) =>
    gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, attachment, texture, 0, layer),
  );
  gl.drawBuffers(attachments);

  const dispose = (): void => {
    gl.deleteFramebuffer(framebuffer);
    gl.deleteTexture(texture);
  };
  // Some phones limit the bits that one fragment may write.
  if (gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE)
    return { texture, framebuffer, dispose };
  dispose();
  checkContext(gl);
  throw new RotationError(
    'no-webgl2',
    `This device cannot draw into ${GROUP} ${internal} layers at once. Use a narrower format, or the CPU back end.`,
  );
}
