import { timeOf } from '../../platform/timing.js';
import type { Size } from '../../types.js';
import { isComplete } from './context.js';
import type { ScratchFormat } from './formats.js';
import { needState } from './state.js';

// A tiling GPU neither loads nor stores pixels that are invalidated. But Chromium then fills them all with zeros before their next use.

/** A pass that uses less of a surface than this would pay more for the zeros than it saves. */
const LEAST_SHARE = 1 / 8;

/** For a small sprite, the calls alone cost more. */
const LEAST_PIXELS = 64 ** 2;

/** Four invalidations that hold up the browser's GPU process for longer than this are not worth it. */
const CHEAP_MS = 1;

export function invalidate(gl: WebGL2RenderingContext, framebuffer: WebGLFramebuffer | null, layers = 1): void {
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
  gl.invalidateFramebuffer(
    gl.DRAW_FRAMEBUFFER,
    Array.from({ length: layers }, (_, layer) => gl.COLOR_ATTACHMENT0 + layer),
  );
}

export function usesEnough(used: Size, surface: Size): boolean {
  return used.width * used.height >= Math.max(LEAST_SHARE * surface.width * surface.height, LEAST_PIXELS);
}

/**
 * On Vulkan those zeros are a clear. On OpenGL, scratch gets them in a way that can take longer than the shears do. So this times
 * them, which waits for the GPU process.
 */
export function invalidatesCheaply(
  gl: WebGL2RenderingContext,
  framebuffer: WebGLFramebuffer,
  { internal, layers }: ScratchFormat,
): boolean {
  const clear = internal.endsWith('UI') ? 'clearBufferuiv' : internal.endsWith('I') ? 'clearBufferiv' : 'clearBufferfv';
  const timeFor = (count: number): number =>
    timeOf(() => {
      for (let n = 0; n < count; n++) {
        invalidate(gl, framebuffer, layers);
        for (let layer = 0; layer < layers; layer++) gl[clear](gl.COLOR, layer, [0, 0, 0, 0]);
      }
      isComplete(gl);
    });
  needState(gl, 'scissorBox');
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(0, 0, 1, 1);
  const latency = Math.min(timeFor(0), timeFor(0));
  // One is tried first, as four may take long. Each count has a second chance, so that one hitch does not decide.
  const isCheap = [1, 4].every((count) => [1, 2].some(() => timeFor(count) - latency <= CHEAP_MS));
  gl.disable(gl.SCISSOR_TEST);
  return isCheap;
}
