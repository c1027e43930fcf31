import { BackendChoice, type Backend } from '../backend/backend-choice.js';
import { GpuLease } from '../backend/gpu-lease.js';
import { fastestWorkspace } from '../cpu/simd-kernels.js';
import { renderInSlices } from '../cpu/tile-renderer.js';
import { hasCode, isBackendFault } from '../errors.js';
import { PatchMemory } from '../pixels/patch-memory.js';
import { SRGB_BYTES } from '../pixels/pixels.js';
import { boxOf } from '../plan/geometry/box.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { resolveRotation } from '../request/planning/rotation.js';
import { shownSizeOf } from '../sources/video-frame.js';
import type { Transform } from '../types.js';
import { startEarly } from './early-start.js';
import type { FrameTransformer } from './frame-pipe.js';
import { GpuFrames } from './gpu-frames.js';
import { frameOfPixels } from './pixel-frames.js';
import { turnInPlanes } from './planar-frames.js';
import { timingOf } from './planes.js';
import { convertedPixels, shownPixels } from './shown-pixels.js';

type DegreesOf = (frame: VideoFrame) => number | Transform;

/** Makes a stream's frames in planes, or in RGB on this back end. `mayZoom` says that they are mapped by a matrix. */
export function streamFrames(
  way: 'yuv' | Backend,
  options: ResolvedOptions,
  degreesOf: DegreesOf,
  mayZoom: boolean,
): FrameTransformer {
  if (way === 'yuv') return { transform: async (frame) => turnInPlanes(frame, degreesOf(frame), options), end() {} };
  const lease = new GpuLease((gl) => new GpuFrames(gl));
  const choice = new BackendChoice(way, lease);
  let memory = new PatchMemory();

  const likeFrames = mayZoom ? { ...options, scale: 1 } : options;
  const whenWarm = startEarly(
    () => (choice.prefersGpu() ? lease.take().prepare(likeFrames) : undefined),
    () => lease.release(),
  );

  const onCpu = async (frame: VideoFrame, degrees: number | Transform): Promise<VideoFrame> => {
    const [rotation, timing] = [resolveRotation(shownSizeOf(frame), SRGB_BYTES, degrees, options), timingOf(frame)];
    const source = (await convertedPixels(frame, memory.input)) ?? shownPixels(frame);
    const turned = memory.zerosFor(boxOf(rotation.layout.output), SRGB_BYTES);
    await renderInSlices(rotation, source, turned, fastestWorkspace());
    return frameOfPixels(turned, timing);
  };
  return {
    async transform(frame) {
      const degrees = degreesOf(frame);
      await whenWarm();
      const onGpu = (): Promise<VideoFrame> => lease.use((frames) => frames.render(frame, degrees, options));
      // No race is needed: a real GPU always wins here, as its frames are not read back.
      if (choice.prefersGpu()) {
        const turned = await onGpu().catch(choice.fallBack);
        if (turned) return turned;
        lease.release();
      }
      return onCpu(frame, degrees).catch((error: unknown) => {
        if (way === 'cpu' || !isBackendFault(error)) throw error;
        // A privacy mode stops the CPU alone. Where there is no GPU to turn to, the first error names the cause.
        return onGpu().catch((second: unknown) => Promise.reject(hasCode(second, 'no-webgl2') ? error : second));
      });
    },
    end() {
      void whenWarm();
      lease.release();
      memory = new PatchMemory();
    },
  };
}
