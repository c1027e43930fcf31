import { Camera, NearestFilter, Scene, WebGLRenderTarget, type Texture, type WebGLRenderer } from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import { disposedError } from '../../errors.js';
import { HostPass } from '../../live/host-pass.js';
import { resolveOptions } from '../../request/checks/options.js';
import { resolveTransform } from '../../request/checks/transform.js';
import { checkFits } from '../../request/checks/values.js';
import { resolveLayout } from '../../request/planning/layout.js';
import type { RotateOptions, Size, Transform } from '../../types.js';
import { storedBackground } from './background.js';
import { CopyMaterial } from './copy-material.js';
import { contextOf, formatOf, framebufferOf, reshape, sourceOf, withLightFor } from './targets.js';
import { checkTexture, colorPathOf, isBottomUp, pictureSizeOf, settingsOf } from './texture-traits.js';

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
  readonly #material = new CopyMaterial('BY_TEXEL');
  readonly #quad = new FullScreenQuad(this.#material);
  /** three.js first copies the source here. So it uploads what has changed, and any format that it can read becomes RGBA. */
  readonly #copy = new WebGLRenderTarget(1, 1, {
    depthBuffer: false,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  readonly #result = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  readonly #emptyScene = new Scene();
  readonly #camera = new Camera();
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
   * @returns The same `Texture` object each time. It is transparent while the source has no picture yet.
   * @throws A `RotationError` with the code `invalid-source` for a cube, array, depth or integer texture, `invalid-angle`,
   * `invalid-option`, `too-large` past the device's size limit, or `disposed`.
   */
  render(texture: Texture, degrees: number | Transform, options?: RotateOptions): Texture {
    if (this.#isDisposed) throw disposedError('TextureRotator');
    checkTexture(texture);
    const resolved = withLightFor(texture, resolveOptions(options), options);
    const background = storedBackground(resolved.background, colorPathOf(texture));
    const transform = resolveTransform(degrees, resolved);
    const size = pictureSizeOf(texture);
    const renderer = this.#renderer;
    const result = this.#result;
    if (!size) {
      // A target that is allocated anew is transparent.
      result.dispose();
      return result.texture;
    }
    const { output } = resolveLayout(size, transform, resolved);
    const device = { maxSide: renderer.capabilities.maxTextureSize };
    checkFits(device, 'texture', size);
    checkFits(device, 'The result', output);

    const isTopDown = topDownResults.has(texture) || !isBottomUp(texture);
    this.#pass.run(this.#gl, (pass) =>
      withRendererSaved(renderer, () => {
        this.#drawCopy(texture, size);
        const source = {
          ...sourceOf(renderer, this.#copy),
          origin: isTopDown ? 'top-left' : 'bottom-left',
          alpha: texture.premultiplyAlpha ? 'premultiplied' : 'straight',
        } as const;
        reshape(result, output, settingsOf(texture));
        pass.renderTo(framebufferOf(renderer, result), source, transform, { ...resolved, background });
        topDownResults[isTopDown ? 'add' : 'delete'](result.texture);
        // three.js makes a target's mipmaps whenever it has drawn a scene there.
        if (result.texture.generateMipmaps) renderer.render(this.#emptyScene, this.#camera);
      }),
    );
    return result.texture;
  }

  /** Frees every GL object of the rotator, its result included. */
  dispose(): void {
    this.#isDisposed = true;
    for (const owned of [this.#pass, this.#material, this.#quad, this.#copy, this.#result]) owned.dispose();
  }

  #drawCopy(texture: Texture, size: Size): void {
    const { type, colorSpace } = texture;
    reshape(this.#copy, size, { type, colorSpace });
    this.#material.setPicture(texture, 'isVideoTexture' in texture && formatOf(texture) === 'srgb8');
    this.#renderer.setRenderTarget(this.#copy);
    this.#quad.render(this.#renderer);
  }
}

/** Lets `work` draw off the screen, with no clearing and no XR camera. */
function withRendererSaved(renderer: WebGLRenderer, work: () => void): void {
  const { autoClear, xr } = renderer;
  const isXr = xr.enabled;
  const bound = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()] as const;
  renderer.autoClear = xr.enabled = false;
  try {
    work();
  } finally {
    [renderer.autoClear, xr.enabled] = [autoClear, isXr];
    renderer.setRenderTarget(...bound);
  }
}
