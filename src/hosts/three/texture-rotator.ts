import { Camera, Scene, WebGLRenderTarget, type Texture, type WebGLRenderer } from 'three';
import { disposedError } from '../../errors.js';
import { HostPass } from '../../live/host-pass.js';
import { resolveOptions, type ResolvedOptions } from '../../request/checks/options.js';
import { resolveTransform } from '../../request/checks/transform.js';
import { checkFits } from '../../request/checks/values.js';
import { resolveLayout } from '../../request/planning/layout.js';
import type { RotateOptions, Size, TextureSource, Transform } from '../../types.js';
import { storedBackground } from './background.js';
import { ReadableTexture } from './readable-texture.js';
import { behindRenderersBack, withRendererSaved } from './renderer-state.js';
import { contextOf, framebufferOf, reshape, withLightFor } from './targets.js';
import { checkTexture, colorPathOf, isBottomUp, pictureSizeOf, settingsOf } from './texture-traits.js';

type TextureOptions = RotateOptions & Pick<TextureSource, 'version'>;

/** Results whose first row is the picture's top one, as their source's was. A render target's texture has no flag for that. */
const topDownResults = /* @__PURE__ */ new WeakSet<Texture>();

/**
 * Rotates a three.js texture into another one, for any material. The result stands in for its source: it has the same order of
 * rows, colour space, kind of alpha, filters and wrapping. Use one rotator for each result that you keep.
 *
 * @throws A `RotationError` with the code `no-webgl2` for any renderer but a `WebGLRenderer`.
 * @example
 * const rotator = new TextureRotator(renderer);
 * material.map = rotator.render(videoTexture, 5, { size: 'same', scale: 'cover' });
 */
export class TextureRotator {
  readonly #renderer: WebGLRenderer;
  readonly #gl: WebGL2RenderingContext;
  readonly #pass = new HostPass();
  readonly #readable = new ReadableTexture();
  readonly #result = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  readonly #emptyScene = new Scene();
  readonly #camera = new Camera();
  #hasRendered = false;
  #isDisposed = false;

  /** @throws A `RotationError` with the code `no-webgl2` for any renderer but a `WebGLRenderer`. */
  constructor(renderer: WebGLRenderer) {
    this.#gl = contextOf('TextureRotator', renderer);
    this.#renderer = renderer;
  }

  /**
   * Rotates the texture's picture as it is now, clockwise or by a matrix. Call it again when that changes, as in each frame
   * of a video. Points are pixels from the picture's top left. For floats, `light` is `'linear'` unless you set it.
   *
   * For a still picture that is downscaled, pass `version: texture.version`, and its mip levels are kept.
   *
   * @returns The same `Texture` object each time. It is transparent while the source has no picture yet.
   * @throws A `RotationError` with the code `invalid-source` for a cube, array, depth or integer texture, `invalid-angle`,
   * `invalid-option`, `too-large` past the device's size limit, or `disposed`.
   */
  render(texture: Texture, degrees: number | Transform, options?: TextureOptions): Texture {
    const resolved = this.#resolve(texture, options);
    const transform = resolveTransform(degrees, resolved);
    const size = pictureSizeOf(texture);
    const renderer = this.#renderer;
    const result = this.#result;
    if (!size) {
      // A target that is allocated anew is transparent.
      result.dispose();
      return result.texture;
    }
    const output = this.#outputOf(size, transform, resolved);
    this.#pass.run(this.#gl, (pass) =>
      withRendererSaved(renderer, () => {
        const source = this.#sourceOf(texture, size, options?.version);
        reshape(result, output, settingsOf(texture));
        const target = framebufferOf(renderer, result);
        behindRenderersBack(renderer, () => pass.renderTo(target, source, transform, resolved, { whole: true }));
        topDownResults[source.origin === 'top-left' ? 'add' : 'delete'](result.texture);
        if (!result.texture.generateMipmaps) return;
        // three.js makes a target's mipmaps whenever it has drawn a scene there.
        renderer.setRenderTarget(result);
        renderer.render(this.#emptyScene, this.#camera);
      }),
    );
    this.#hasRendered = true;
    return result.texture;
  }

  /**
   * Uploads the texture, compiles the shaders and takes the memory that these options need, so that the first `render` does not stall.
   * It does nothing for a texture that is still loading. To prepare for matrices, pass `scale: 1`.
   *
   * @throws Rejects with the errors that `render` throws.
   */
  async prepare(texture: Texture, options?: TextureOptions): Promise<void> {
    const resolved = this.#resolve(texture, options);
    const size = pictureSizeOf(texture);
    if (!size) return;
    this.#outputOf(size, 0, resolved);
    await this.#pass.prepare(
      this.#gl,
      () => [withRendererSaved(this.#renderer, () => this.#sourceOf(texture, size, options?.version)), resolved],
      // A result that the app has been given stays as it is.
      () => this.#hasRendered || this.render(texture, 0, options),
    );
  }

  /** Frees the rotator's result and its kept levels. The last adapter on a renderer frees all that they shared. */
  dispose(): void {
    this.#isDisposed = true;
    for (const owned of [this.#pass, this.#readable, this.#result]) owned.dispose();
  }

  #resolve(texture: Texture, options: TextureOptions | undefined): ResolvedOptions {
    if (this.#isDisposed) throw disposedError('TextureRotator');
    checkTexture(texture);
    const resolved = withLightFor(texture, resolveOptions(options, { extraNames: ['version'] }), options);
    return { ...resolved, background: storedBackground(resolved.background, colorPathOf(texture)) };
  }

  #outputOf(size: Size, transform: number | Transform, options: ResolvedOptions): Size {
    const { output } = resolveLayout(size, transform, options);
    const device = { maxSide: this.#renderer.capabilities.maxTextureSize };
    checkFits(device, 'texture', size);
    checkFits(device, 'The result', output);
    return output;
  }

  #sourceOf(texture: Texture, size: Size, version: unknown): TextureSource {
    return {
      ...this.#readable.sourceFor(this.#renderer, texture, size, version, texture === this.#result.texture),
      origin: topDownResults.has(texture) || !isBottomUp(texture) ? 'top-left' : 'bottom-left',
      alpha: texture.premultiplyAlpha ? 'premultiplied' : 'straight',
    };
  }
}
