import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderInSlices } from '../cpu/tile-renderer.js';
import { PatchMemory } from '../pixels/patch-memory.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import { shownSizeOf } from '../sources/video-frame.js';
import { frameOfPixels } from './pixel-frames.js';
import { timingOf } from './planes.js';
import { convertedPixels, shownPixels } from './shown-pixels.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { resolveRotation } from '../request/planning/rotation.js';
import type { FrameRenderer } from './frame-renderer.js';

/** RGB frames from the CPU. */
export function cpuFrames(options: ResolvedOptions): FrameRenderer {
  let memory = new PatchMemory();
  return {
    async render(frame, degrees) {
      const [rotation, timing] = [resolveRotation(shownSizeOf(frame), SRGB_BYTES, degrees, options), timingOf(frame)];
      const source = (await convertedPixels(frame, memory.input)) ?? shownPixels(frame);
      const turned = memory.zerosFor(boxOf(rotation.layout.output), SRGB_BYTES);
      await renderInSlices(rotation, source, turned, fastestWorkspace());
      return frameOfPixels(turned, timing);
    },
    release: () => void (memory = new PatchMemory()),
  };
}
