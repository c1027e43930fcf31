import { Camera, NearestFilter, WebGLRenderTarget, type Object3D, type Texture, type WebGLRenderer } from 'three';
import { HostPass } from '../../live/host-pass.js';
import { resolveHostOptions, type HostOptions } from '../../request/checks/host-options.js';
import type { ResolvedOptions } from '../../request/checks/options.js';
import { isObject, mustBe } from '../../request/checks/values.js';
import type { TextureSource } from '../../types.js';
import { storedBackground } from './background.js';
import { behindRenderersBack, withRendererSaved } from './renderer-state.js';
import { contextOf, framebufferOf, hasSrgbCurve, reshape, sizeOf, sourceOf, withLightFor } from './targets.js';

/** The fields of a composer's pass that are read at each frame. */
interface ChainPass {
  degrees: number;
  options: HostOptions;
  renderToScreen: boolean;
}

/** Where in its chain a pass is. */
interface Place {
  /** Whether its result will still be converted to the renderer's `outputColorSpace`. */
  reachesOutput: boolean;
  isMasked: boolean;
}

/**
 * Rotates a composer's buffer into a texture, for the passes of both composers. Each pass then has three.js draw that
 * texture onwards, as only three.js knows how to resolve, mask and scissor its targets.
 */
export class ChainRotator {
  readonly #pass = new HostPass();
  readonly #rotated = new WebGLRenderTarget(1, 1, { depthBuffer: false });

  rotate(
    renderer: WebGLRenderer,
    buffer: WebGLRenderTarget,
    chainPass: ChainPass,
    { reachesOutput, isMasked }: Place,
    drawOn: (rotated: Texture) => void,
  ): void {
    const gl = contextOf('RotatePass', renderer);
    const options = optionsFor(buffer, chainPass);
    this.#pass.run(gl, (pass) => {
      if (isEmpty(buffer)) return;
      const source = bufferSource(renderer, buffer);
      const target = this.#targetFor(renderer, buffer, chainPass);
      const background = storedBackground(options.background, {
        isDecoded: source.format === 'srgb8',
        isEncoded: reachesOutput && hasSrgbCurve(renderer.outputColorSpace),
        isPremultiplied: true,
      });
      const turn = (): unknown =>
        pass.renderTo(target, source, chainPass.degrees, { ...options, background }, { whole: true });
      behindRenderersBack(renderer, turn, isMasked);
      drawOn(this.#rotated.texture);
    });
  }

  /** `drawn` is what the pass draws the result onwards with. `other` is the composer's second buffer, if this pass brings it into use. */
  async prepare(
    renderer: WebGLRenderer,
    [buffer, other]: [WebGLRenderTarget, WebGLRenderTarget | null],
    chainPass: ChainPass,
    drawn: Object3D,
  ): Promise<void> {
    const gl = contextOf('RotatePass', renderer);
    const options = optionsFor(buffer, chainPass);
    if (isEmpty(buffer)) return;
    await this.#pass.prepare(
      gl,
      () => [withRendererSaved(renderer, () => bufferSource(renderer, buffer)), options],
      () =>
        withRendererSaved(renderer, () => {
          this.rotate(renderer, buffer, chainPass, { reachesOutput: true, isMasked: false }, () => {});
          renderer.setRenderTarget(other);
          // three.js has one program for the canvas, and one for any other target.
          renderer.setRenderTarget(chainPass.renderToScreen ? null : buffer);
          renderer.compile(drawn, new Camera());
        }),
    );
  }

  dispose(): void {
    this.#pass.dispose();
    this.#rotated.dispose();
  }

  #targetFor(renderer: WebGLRenderer, buffer: WebGLRenderTarget, { renderToScreen }: ChainPass): WebGLFramebuffer {
    const { type, colorSpace, magFilter } = buffer.texture;
    // Only the canvas can have another size than the buffer.
    const filter = renderToScreen ? magFilter : NearestFilter;
    reshape(this.#rotated, sizeOf(buffer), { type, colorSpace, minFilter: filter, magFilter: filter });
    return framebufferOf(renderer, this.#rotated);
  }
}

function optionsFor({ texture }: WebGLRenderTarget, { degrees, options }: ChainPass): ResolvedOptions {
  return withLightFor(texture, resolveHostOptions(degrees, options), options);
}

function isEmpty({ width, height }: WebGLRenderTarget): boolean {
  return width < 1 || height < 1;
}

function bufferSource(renderer: WebGLRenderer, buffer: WebGLRenderTarget): TextureSource {
  return { ...sourceOf(renderer, buffer), origin: 'bottom-left', alpha: 'premultiplied' };
}

/** Each kind of composer has its own name for the buffer that a pass reads. */
export function checkComposer(composer: unknown, buffer: 'readBuffer' | 'inputBuffer'): void {
  if (!isObject(composer) || !composer[buffer])
    throw mustBe('invalid-option', 'composer', "the pass's EffectComposer", composer);
}
