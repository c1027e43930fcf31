import { atLeast } from '../../plan/geometry/box.js';
import type { Size } from '../../types.js';
import { isComplete, outOfMemoryError } from './context.js';
import { FORMATS, type TextureStorage } from './formats.js';
import { invalidate, usesEnough } from './invalidation.js';
import { needState } from './state.js';

type Picture = ArrayBufferView | TexImageSource;

/** A 2-D texture of our own, and a framebuffer to draw into it. The texture object outlives a change of size or storage. */
export class FlatSurface {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly #gl: WebGL2RenderingContext;
  readonly #isChecked: boolean;
  #shape: (Size & { storage: TextureStorage }) | undefined;

  /** Checking an allocation waits for the GPU. */
  constructor(gl: WebGL2RenderingContext, isChecked = true) {
    this.#gl = gl;
    this.#isChecked = isChecked;
    this.texture = gl.createTexture();
    this.framebuffer = gl.createFramebuffer();
  }

  has({ width, height }: Size, storage: TextureStorage): boolean {
    return this.#shape?.storage === storage && this.#shape.width === width && this.#shape.height === height;
  }

  /** Makes the texture exactly this size. Allocates only on a change, and is left empty if that fails. */
  reshape(size: Size, storage: TextureStorage): void {
    if (!this.has(size, storage)) this.#allocate(size, storage, null);
  }

  /** Makes the texture at least this size, and never smaller than it was. Returns whether that has wiped it. */
  reserve(size: Size, storage: TextureStorage): boolean {
    const grown = atLeast(size, this.#shape);
    if (this.has(grown, storage)) return false;
    this.#allocate(grown, storage, null);
    return true;
  }

  /** Makes the texture this picture. */
  replace(size: Size, storage: TextureStorage, picture: Picture): void {
    if (this.has(size, storage)) this.write(size, storage, picture);
    else this.#allocate(size, storage, picture);
  }

  /** Writes a picture at texel (0, 0). */
  write({ width, height }: Size, { channels, type }: TextureStorage, picture: Picture): void {
    const gl = this.#gl;
    needState(gl, 'uploads');
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl[channels], gl[type], picture as TexImageSource);
  }

  /**
   * Makes the texture a video's frame, by the only call that Safari does on the GPU. That call takes no size, so the caller must know
   * what size the browser gives it.
   */
  replaceWithFrame(size: Size, frame: HTMLVideoElement | VideoFrame): void {
    const gl = this.#gl;
    this.reshape(size, FORMATS.rgba8.storage);
    needState(gl, 'uploads');
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, frame);
  }

  /** Call it before a pass that writes this much of it, if the rest is of no use either. */
  discard(used: Size): void {
    if (this.#shape && usesEnough(used, this.#shape)) invalidate(this.#gl, this.framebuffer);
  }

  dispose(): void {
    this.#gl.deleteFramebuffer(this.framebuffer);
    this.#gl.deleteTexture(this.texture);
  }

  #allocate({ width, height }: Size, storage: TextureStorage, picture: Picture | null): void {
    const gl = this.#gl;
    const { internal, channels, type } = storage;
    needState(gl, 'uploads');
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    // A failure would leave the old texels in place, and the framebuffer complete.
    if (this.#shape) gl.texImage2D(gl.TEXTURE_2D, 0, gl[internal], 0, 0, 0, gl[channels], gl[type], null);
    this.#shape = undefined;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl[internal], width, height, 0, gl[channels], gl[type], picture as TexImageSource);

    // These are the settings with which a host samples a result. Linear filtering of 32-bit floats would need an extension.
    const filter = internal.startsWith('RGBA32') ? gl.NEAREST : gl.LINEAR;
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);

    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.framebuffer);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    if (this.#isChecked && !isComplete(gl)) throw outOfMemoryError(gl, { width, height });
    this.#shape = { width, height, storage };
  }
}

/** Lends two surfaces for as long as `work` runs. One that is not used takes no memory. */
export function withSurfaces<T>(gl: WebGL2RenderingContext, work: (one: FlatSurface, other: FlatSurface) => T): T {
  const surfaces = [new FlatSurface(gl), new FlatSurface(gl)] as const;
  try {
    return work(...surfaces);
  } finally {
    for (const surface of surfaces) surface.dispose();
  }
}
