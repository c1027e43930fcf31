import { NearestFilter, WebGLRenderTarget, type Texture, type WebGLRenderer } from 'three';
import { HostPass } from '../../live/host-pass.js';
import { resolveHostOptions, type HostOptions } from '../../request/checks/host-options.js';
import { storedBackground } from './background.js';
import { contextOf, framebufferOf, hasSrgbCurve, reshape, sizeOf, sourceOf, withLightFor } from './targets.js';

/** The fields of a composer's pass that are read at each frame. */
interface ChainPass {
  degrees: number;
  options: HostOptions;
  renderToScreen: boolean;
}

/**
 * Rotates a composer's buffer into a texture, for the passes of both composers. Each pass then has three.js draw that
 * texture onwards, as only three.js knows how to resolve, mask and scissor its targets.
 */
export class ChainRotator {
  readonly #pass = new HostPass();
  readonly #rotated = new WebGLRenderTarget(1, 1, { depthBuffer: false });

  /** `reachesOutput` says whether the result will still be converted to the renderer's `outputColorSpace`. */
  rotate(
    renderer: WebGLRenderer,
    buffer: WebGLRenderTarget,
    { degrees, options: given, renderToScreen }: ChainPass,
    reachesOutput: boolean,
    drawOn: (rotated: Texture) => void,
  ): void {
    const gl = contextOf('RotatePass', renderer);
    const options = withLightFor(buffer.texture, resolveHostOptions(degrees, given), given);
    this.#pass.run(gl, (pass) => {
      const size = sizeOf(buffer);
      if (size.width * size.height === 0) return;
      const source = { ...sourceOf(renderer, buffer), origin: 'bottom-left', alpha: 'premultiplied' } as const;
      const { type, colorSpace, magFilter } = buffer.texture;
      // Only the canvas can have another size than the buffer.
      const filter = renderToScreen ? magFilter : NearestFilter;
      reshape(this.#rotated, size, { type, colorSpace, minFilter: filter, magFilter: filter });
      const background = storedBackground(options.background, {
        isDecoded: source.format === 'srgb8',
        isEncoded: reachesOutput && hasSrgbCurve(renderer.outputColorSpace),
        isPremultiplied: true,
      });
      pass.renderTo(framebufferOf(renderer, this.#rotated), source, degrees, { ...options, background });
      drawOn(this.#rotated.texture);
    });
  }

  dispose(): void {
    this.#pass.dispose();
    this.#rotated.dispose();
  }
}
