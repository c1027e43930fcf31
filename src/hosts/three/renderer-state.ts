import { Color, type WebGLRenderer } from 'three';

/** Runs GL calls of our own, and then has three.js forget its cached state. Its reset also drops settings, which are put back. */
export function behindRenderersBack(renderer: WebGLRenderer, work: () => void, isMasked = false): void {
  const { depth, stencil } = renderer.state.buffers;
  // Older versions have no reversed depth.
  const isReversed = (depth as Partial<typeof depth>).getReversed?.();
  try {
    work();
  } finally {
    renderer.resetState();
    renderer.setClearColor(renderer.getClearColor(new Color()), renderer.getClearAlpha());
    if (isReversed) depth.setReversed(true);
    if (isMasked) {
      // What a `MaskPass` of either composer leaves for the passes after it.
      const gl = renderer.getContext();
      stencil.setTest(true);
      stencil.setFunc(gl.EQUAL, 1, 0xffffffff);
      stencil.setOp(gl.KEEP, gl.KEEP, gl.KEEP);
      stencil.setLocked(true);
    }
  }
}

/** Lets `work` draw off the screen, with no clearing and no XR camera. */
export function withRendererSaved<T>(renderer: WebGLRenderer, work: () => T): T {
  const { autoClear, xr } = renderer;
  const isXr = xr.enabled;
  const bound = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()] as const;
  renderer.autoClear = xr.enabled = false;
  try {
    return work();
  } finally {
    [renderer.autoClear, xr.enabled] = [autoClear, isXr];
    renderer.setRenderTarget(...bound);
  }
}
