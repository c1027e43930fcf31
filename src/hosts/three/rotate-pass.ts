import type { WebGLRenderer, WebGLRenderTarget } from 'three';
import type { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { Pass } from 'three/addons/postprocessing/Pass.js';
import { resolveHostOptions, type HostOptions } from '../../request/checks/host-options.js';
import { ChainRotator, checkComposer } from './chain-rotator.js';
import { CopyMaterial, CopyQuad } from './copy-material.js';

/**
 * Rotates the picture in the chain of three.js's `EffectComposer`. Points in its options are pixels of the composer's buffers,
 * from the top left. In a chain of floats, `light` is `'linear'` unless you set it.
 *
 * @throws A `RotationError` with the code `invalid-angle` or `invalid-option`.
 * @example
 * declare const composer: import('three/addons/postprocessing/EffectComposer.js').EffectComposer;
 * composer.insertPass(new RotatePass(30, { scale: 'cover' }), 1);
 */
export class RotatePass extends Pass {
  /** Clockwise. Read at each frame. */
  degrees: number;
  /** Read at each frame. The size is the composer's. */
  options: HostOptions;
  readonly #rotator = new ChainRotator();
  readonly #material = new CopyMaterial('PLAIN');
  readonly #quad = new CopyQuad(this.#material);

  /** @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. */
  constructor(degrees = 0, options: HostOptions = {}) {
    super();
    resolveHostOptions(degrees, options);
    this.degrees = degrees;
    this.options = options;
  }

  /**
   * Compiles the shaders and takes the memory that the pass needs with its current options, so that its first frame does not stall.
   * Add the pass to the composer and set the composer's size first.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-angle`, `invalid-option`, `too-large` or `no-webgl2`.
   */
  async prepare(composer: EffectComposer): Promise<void> {
    checkComposer(composer, 'readBuffer');
    // The composer itself says this only in a frame.
    this.renderToScreen = composer.renderToScreen && composer.isLastEnabledPass(composer.passes.indexOf(this));
    await this.#rotator.prepare(composer.renderer, [composer.readBuffer, composer.writeBuffer], this, this.#quad);
  }

  override render(
    renderer: WebGLRenderer,
    writeBuffer: WebGLRenderTarget,
    readBuffer: WebGLRenderTarget,
    _delta?: number,
    isMasked = false,
  ): void {
    // Converting for the screen is the work of an `OutputPass`, which is taken to come later if any pass does.
    this.#rotator.rotate(renderer, readBuffer, this, { reachesOutput: !this.renderToScreen, isMasked }, (rotated) => {
      this.#material.setPicture(rotated);
      renderer.setRenderTarget(this.renderToScreen ? null : writeBuffer);
      this.#quad.draw(renderer);
    });
  }

  override dispose(): void {
    for (const owned of [this.#rotator, this.#material, this.#quad.geometry]) owned.dispose();
  }
}
