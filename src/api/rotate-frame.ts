import { checkColor } from '../request/checks/color.js';
import { resolveOptions } from '../request/checks/options.js';
import { checkSuitsPlanes } from '../request/checks/video.js';
import type { RotateOptions, Transform } from '../types.js';
import { turnInPlanes } from '../video/planar-frames.js';
import type { VideoFrame } from '../web-types.js';

/**
 * Rotates a video frame clockwise in its own planes, or maps it by a matrix. It runs on the CPU, and leaves `frame` open.
 *
 * The result is planar YUV, with the source's subsampling, depth, colour tags, timestamp and duration. A frame in RGB, or one
 * whose planes the browser does not give, becomes I420 in BT.709. `size` defaults to `'same'`, and its sides are rounded down to
 * what the subsampling needs. The corners are black unless the options say otherwise.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-angle`, `invalid-option`, `too-large` or
 * `read-blocked`. `light: 'linear'` and `fillValue` are refused.
 * @example
 * const level = await rotateFrame(new VideoFrame(video), -3.5, { scale: 'cover' });
 */
export async function rotateFrame(
  frame: VideoFrame,
  degrees: number | Transform,
  options?: RotateOptions,
): Promise<VideoFrame> {
  const resolved = resolveOptions(options, { defaultSize: 'same' });
  checkSuitsPlanes(resolved);
  checkColor(resolved.background);
  return turnInPlanes(frame, degrees, resolved);
}
