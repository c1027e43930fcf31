import type { WebGLRenderer } from 'pixi.js';
import type { TextureRenderer } from '../../live/texture-renderer.js';

/** The systems that cache state which a pass changes. Each learnt to reset that in its own release. */
function canReset(renderer: WebGLRenderer): boolean {
  const { shader, geometry, texture, state, stencil, renderTarget } = renderer;
  return [renderer, shader, geometry, texture, state, stencil, renderTarget.adaptor].every(
    (system) => 'resetState' in system,
  );
}

/** A reset leaves the colour mask out. */
function drawsEveryChannel({ colorMask }: WebGLRenderer): boolean {
  return (colorMask as unknown as { _colorMaskCache?: number })._colorMaskCache === 0b1111;
}

/** Runs GL calls of our own, and then has PixiJS forget its cached state. Where it cannot, the pass restores that state instead. */
export function behindRenderersBack(renderer: WebGLRenderer, pass: TextureRenderer, work: () => void): void {
  const resets = canReset(renderer) && drawsEveryChannel(renderer);
  pass.manner = resets ? 'engine' : 'restore';
  try {
    work();
  } finally {
    if (resets) renderer.resetState();
  }
}
