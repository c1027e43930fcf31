import { RotationError } from '../errors.js';
import { checkColor } from '../request/checks/color.js';
import { resolveOptions } from '../request/checks/options.js';
import { resolveTransform } from '../request/checks/transform.js';
import { checkFrame, resolveStreamWay } from '../request/checks/video.js';
import type { JobOptions, RotateOptions, Transform } from '../types.js';
import { createFramePipe } from '../video/frame-pipe.js';
import { streamFrames } from '../video/stream-frames.js';
import type { VideoFrame } from '../web-types.js';

interface StreamOptions extends RotateOptions {
  /** `'rgb'`, the default, suits a screen. `'yuv'` gives what `rotateFrame` does, and suits an encoder. */
  output?: 'rgb' | 'yuv' | undefined;
  /** For `'rgb'`, as in `rotate`. `'yuv'` always runs on the CPU, and excludes `'webgl'`. */
  backend?: JobOptions['backend'];
}

/** The rest of the package must load where there are no streams. */
const Base: typeof TransformStream = /* @__PURE__ */ (() =>
  typeof TransformStream === 'undefined' ? (refuseStreams as never) : TransformStream)();

function refuseStreams(): never {
  throw new RotationError(
    'no-webgl2',
    'RotationStream needs TransformStream, which this browser lacks. Draw each frame with a Rotator.',
  );
}

/**
 * Rotates a stream of video frames, and keeps their timestamps and durations. It closes each frame that it takes, and you close those
 * that you read. The frames keep their size unless you set `size`. It needs no WebGL2. For an encoder, set `output: 'yuv'`.
 *
 * @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. A fault in a frame errors the stream instead.
 * @example
 * await camera.pipeThrough(new RotationStream(-3.5, { scale: 'cover', output: 'yuv' })).pipeTo(encoder);
 */
export class RotationStream extends Base<VideoFrame, VideoFrame> {
  /** `degrees` is an angle or a matrix: fixed, or a function of each frame. Here `size` defaults to `'same'`. */
  constructor(degrees: number | Transform | ((frame: VideoFrame) => number | Transform), options?: StreamOptions) {
    const resolved = resolveOptions(options, { defaultSize: 'same', extraNames: ['output', 'backend'] });
    const given = typeof degrees === 'function' ? degrees : resolveTransform(degrees, resolved);
    checkColor(resolved.background);
    const degreesOf = (frame: VideoFrame): number | Transform => {
      checkFrame('Each chunk', frame);
      return typeof given === 'function' ? given(frame) : given;
    };
    const way = resolveStreamWay(options ?? {}, resolved);
    super();

    const transformer = streamFrames(way, resolved, degreesOf, typeof given === 'object');
    // The inherited ends are replaced. Locking one makes a transfer of this object fail, where it would
    // otherwise hand over those ends and pass frames through unrotated.
    this.writable.getWriter();
    const { readable, writable } = createFramePipe(transformer);
    Object.defineProperties(this, { readable: { value: readable }, writable: { value: writable } });
  }
}
