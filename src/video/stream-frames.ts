import { hasCode, isBackendFault } from '../errors.js';
import { Device } from '../gpu/device.js';
import { createContext, destroyContext } from '../gpu/gl/context.js';
import { isSlowRenderer } from '../backend/speed.js';
import { createCanvas } from '../platform/canvas.js';
import type { FrameRenderer } from './frame-renderer.js';

let isGpuSlow: boolean | undefined;

/** A real GPU always wins here, as its frames are not read back. */
function prefersGpu(): boolean {
  let gl: WebGL2RenderingContext | undefined;
  try {
    return !(isGpuSlow ??= isSlowRenderer(new Device((gl = createContext(createCanvas())))));
  } catch (error) {
    if (isBackendFault(error)) return false;
    throw error;
  } finally {
    if (gl) destroyContext(gl);
  }
}

/** For `backend: 'auto'`: the faster of the two, and the other from when that fails. */
export function fasterFrames(gpu: FrameRenderer, cpu: FrameRenderer): FrameRenderer {
  let current: FrameRenderer | undefined;
  return {
    async render(frame, degrees) {
      current ??= prefersGpu() ? gpu : cpu;
      try {
        return await current.render(frame, degrees);
      } catch (error) {
        if (!isBackendFault(error)) throw error;
        current.release();
        current = current === gpu ? cpu : gpu;
        // Where there is no GPU to turn to, the first error is the one that names the cause.
        return current.render(frame, degrees).catch((second: unknown) => {
          throw hasCode(second, 'no-webgl2') ? error : second;
        });
      }
    },
    release: () => current?.release(),
  };
}
