import { Pass, type EffectComposer } from 'postprocessing';
import type { WebGLRenderer, WebGLRenderTarget } from 'three';
import { resolveHostOptions, type HostOptions } from '../request/checks/host-options.js';
import { ChainRotator, checkComposer } from './three/chain-rotator.js';
import { CopyMaterial } from './three/copy-material.js';

export type { HostOptions };

/**
 * Rotates the picture in the chain of the pmndrs `EffectComposer`, which react-three-fiber uses. Points in its options are pixels
 * of the composer's buffers, from the top left. In a chain of floats, `light` is `'linear'` unless you set it.
 *
 * @throws A `RotationError` with the code `invalid-angle` or `invalid-option`.
 * @example
 * declare const composer: import('postprocessing').EffectComposer;
 * composer.addPass(new RotatePass(30, { scale: 'cover' }));
 */
export class RotatePass extends Pass {
  /** Clockwise. Read at each frame. */
  degrees: number;
  /** Read at each frame. The size is the composer's. */
  options: HostOptions;
  readonly #rotator = new ChainRotator();
  readonly #material = new CopyMaterial('TO_OUTPUT');

  /** @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. */
  constructor(degrees = 0, options: HostOptions = {}) {
    super('RotatePass');
    resolveHostOptions(degrees, options);
    this.degrees = degrees;
    this.options = options;
    this.fullscreenMaterial = this.#material;
  }

  /**
   * Compiles the shaders and takes the memory that the pass needs with its current options, so that its first frame does not stall.
   * Add the pass to the composer and set the composer's size first.
   *
   * @throws Rejects with a `RotationError` whose code is `invalid-angle`, `invalid-option`, `too-large` or `no-webgl2`.
   */
  async prepare(composer: EffectComposer): Promise<void> {
    checkComposer(composer, 'inputBuffer');
    const other = this.renderToScreen ? null : composer.outputBuffer;
    await this.#rotator.prepare(composer.getRenderer(), [composer.inputBuffer, other], this, this.scene);
  }

  override render(
    renderer: WebGLRenderer,
    inputBuffer: WebGLRenderTarget,
    outputBuffer: WebGLRenderTarget | null,
    _delta?: number,
    isMasked = false,
  ): void {
    // Here, whichever pass is last converts for the screen.
    this.#rotator.rotate(renderer, inputBuffer, this, { reachesOutput: true, isMasked }, (rotated) => {
      this.#material.setPicture(rotated);
      renderer.setRenderTarget(this.renderToScreen ? null : outputBuffer);
      renderer.render(this.scene, this.camera);
    });
  }

  override dispose(): void {
    this.#rotator.dispose();
    super.dispose();
  }
}
