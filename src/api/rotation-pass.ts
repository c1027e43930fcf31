import { TextureRenderer } from '../live/texture-renderer.js';
import { checkNames, resolveOptions } from '../request/checks/options.js';
import { checkFunction, mustBe } from '../request/checks/values.js';
import type { Point, RotateOptions, RotationPlan, TextureSource, Transform } from '../types.js';
import type { WebGL2RenderingContext, WebGLFramebuffer } from '../web-types.js';

const WITH_PLACEMENT = { extraNames: ['at'] };

/**
 * Rotates textures inside your own WebGL2 context, with no read-back. It leaves all GL state as it found it, does
 * not depend on that state, and works again by itself once a lost context is restored. Passes on one context share their programs and
 * their scratch memory.
 *
 * Saving the state makes the page wait for the GPU. In a frame loop, set `restoreState: false`. The pass then makes no GL query: it
 * trusts your textures and framebuffers, and you set your own state again after it.
 *
 * @throws A `RotationError` with the code `no-webgl2` if `gl` is not a WebGL2 context, or `invalid-option`.
 * @example
 * const pass = new RotationPass(gl);
 * const turned = pass.render({ texture, width: 640, height: 480 }, 30, { size: 'same' });
 * gl.bindTexture(gl.TEXTURE_2D, turned.texture);
 */
export class RotationPass {
  readonly #renderer: TextureRenderer;

  constructor(gl: WebGL2RenderingContext, options: { restoreState?: boolean | undefined } = {}) {
    if (typeof gl?.texStorage3D !== 'function') {
      throw mustBe('no-webgl2', 'gl', "a WebGL2RenderingContext, from getContext('webgl2')", gl);
    }
    checkNames(options, ['restoreState']);
    const { restoreState = true } = options;
    if (typeof restoreState !== 'boolean')
      throw mustBe('invalid-option', 'restoreState', 'true or false', restoreState);
    this.#renderer = new TextureRenderer(gl, restoreState ? 'restore' : 'overwrite');
  }

  /**
   * Rotates into a texture of the pass's own, exactly the plan's size, with the source's origin, alpha and format.
   * The result stays valid until the next `render`, and may be that render's source.
   *
   * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option`, `too-large`, `no-webgl2`,
   * `context-lost` or `disposed`.
   */
  render(
    source: TextureSource,
    degrees: number | Transform,
    options?: RotateOptions,
  ): TextureSource & { plan: RotationPlan } {
    return this.#renderer.render(source, degrees, resolveOptions(options));
  }

  /**
   * Rotates into your framebuffer, with the source's origin and alpha. `at` is the texel where the result's texel (0, 0)
   * goes, and the rest of the target is untouched. `null` is the canvas: the picture is upright there, with the alpha
   * that the context's attributes ask for.
   *
   * @throws A `RotationError` with the code `invalid-source`, `invalid-angle`, `invalid-option`, `too-large`, `no-webgl2`,
   * `context-lost` or `disposed`.
   * @example
   * new RotationPass(gl).renderTo(framebuffer, { texture, width: 32, height: 32 }, 30, { at: { x: 64, y: 0 } });
   */
  renderTo(
    target: WebGLFramebuffer | null,
    source: TextureSource,
    degrees: number | Transform,
    options?: RotateOptions & { at?: Point | undefined },
  ): RotationPlan {
    return this.#renderer.renderTo(target, source, degrees, resolveOptions(options, WITH_PLACEMENT), {
      at: options?.at,
    });
  }

  /**
   * Saves and restores your state once for all the renders in `work`, also if it throws. Batches may nest.
   * `work` must make no GL calls of its own, and the batch ends when it returns, even with a promise.
   *
   * @throws What `work` throws. A `RotationError` with the code `invalid-option` if it is not a function, `context-lost` or `disposed`.
   */
  batch<T>(work: () => T): T {
    checkFunction('work', work);
    return this.#renderer.batch(work);
  }

  /**
   * Compiles in the background the shaders that such a source and these options need, at any angle and for any target. It then
   * takes their memory and draws once off the screen, so that the first frame costs what the others do. It leaves your state as it was.
   *
   * @throws Rejects with the errors that `render` throws.
   */
  async prepare(source: TextureSource, options?: RotateOptions): Promise<void> {
    await this.#renderer.prepare(source, resolveOptions(options, WITH_PLACEMENT));
  }

  /** Frees the pass's last result and its kept levels. The last pass on a context frees all that they shared. */
  dispose(): void {
    this.#renderer.dispose();
  }
}
