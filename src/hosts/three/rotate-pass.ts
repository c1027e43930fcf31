import type { WebGLRenderer, WebGLRenderTarget } from 'three';
import { FullScreenQuad, Pass } from 'three/addons/postprocessing/Pass.js';
import { resolveHostOptions, type HostOptions } from '../../request/checks/host-options.js';
import { ChainRotator } from './chain-rotator.js';
import { CopyMaterial } from './copy-material.js';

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
  readonly #quad = new FullScreenQuad(this.#material);

  /** @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. */
  constructor(degrees = 0, options: HostOptions = {}) {
    super();
    resolveHostOptions(degrees, options);
    this.degrees = degrees;
    this.options = options;
  }

  override render(renderer: WebGLRenderer, writeBuffer: WebGLRenderTarget, readBuffer: WebGLRenderTarget): void {
    // Converting for the screen is the work of an `OutputPass`, which is taken to come later if any pass does.
    this.#rotator.rotate(renderer, readBuffer, this, !this.renderToScreen, (rotated) => {
      this.#material.setPicture(rotated);
      renderer.setRenderTarget(this.renderToScreen ? null : writeBuffer);
      this.#quad.render(renderer);
    });
  }

  override dispose(): void {
    for (const owned of [this.#rotator, this.#material, this.#quad]) owned.dispose();
  }
}
