import { hasCode } from '../errors.js';
import type { Canvas } from '../platform/canvas.js';
import type { FrameSource, RotateOptions, Transform } from '../types.js';
import { CanvasFrames, PROBE_PICTURE } from './canvas-frames.js';
import { timingOf } from './planes.js';
import type { FrameRenderer } from './frame-renderer.js';

interface Rotator {
  canvas: Canvas;
  setSource(source: FrameSource): void;
  draw(degrees: number | Transform, options: RotateOptions): void;
  dispose(): void;
}

/** RGB frames from a `Rotator`'s canvas. Nothing is read back. */
export function gpuFrames(createRotator: () => Rotator, options: RotateOptions): FrameRenderer {
  let rotator: Rotator | undefined;
  let frames: CanvasFrames | undefined;
  const release = (): void => {
    rotator?.dispose();
    frames?.dispose();
    rotator = frames = undefined;
  };
  const draw = (frame: VideoFrame, degrees: number | Transform): VideoFrame => {
    rotator ??= createRotator();
    if (!frames) {
      rotator.setSource(PROBE_PICTURE);
      rotator.draw(0, { filter: options.filter, light: options.light, edges: options.edges });
      frames = new CanvasFrames(rotator.canvas);
    }
    rotator.setSource(frame);
    rotator.draw(degrees, options);
    return frames.take(timingOf(frame));
  };
  return {
    async render(frame, degrees) {
      try {
        return draw(frame, degrees);
      } catch (error) {
        if (!hasCode(error, 'context-lost')) throw error;
        release();
        return draw(frame, degrees);
      }
    },
    release,
  };
}
