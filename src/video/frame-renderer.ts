import type { Transform } from '../types.js';

/** One way of making a stream's frames. It takes its resources at the first frame, so a stream that is never used holds none. */
export interface FrameRenderer {
  render(frame: VideoFrame, degrees: number | Transform): Promise<VideoFrame>;
  /** Frees those resources. A later frame takes them again. */
  release(): void;
}
