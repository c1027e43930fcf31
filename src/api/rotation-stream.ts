import { hasCode, RotationError } from '../errors.js';
import { createFramePipe } from '../job/frame-pipe.js';
import { is } from '../platform/class-of.js';
import { CanvasFrames, PROBE_PICTURE } from '../sources/canvas-frames.js';
import type { RotateOptions, Transform } from '../types.js';
import { checkColor } from './checks/color.js';
import { resolveOptions } from './checks/options.js';
import { resolveTransform } from './checks/transform.js';
import { mustBe } from './checks/values.js';
import { Rotator } from './rotator.js';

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
 * that you read. The frames keep their size unless you set `size`.
 *
 * @throws A `RotationError` with the code `invalid-angle` or `invalid-option`. A fault in a frame errors the stream instead.
 * @example
 * await camera.pipeThrough(new RotationStream(-3.5, { scale: 'cover' })).pipeTo(encoder);
 */
export class RotationStream extends Base<VideoFrame, VideoFrame> {
  /** `degrees` is an angle or a matrix: fixed, or a function of each frame. Here `size` defaults to `'same'`. */
  constructor(degrees: number | Transform | ((frame: VideoFrame) => number | Transform), options?: RotateOptions) {
    const resolved = resolveOptions(options, { defaultSize: 'same' });
    const given = typeof degrees === 'function' ? degrees : resolveTransform(degrees, resolved);
    checkColor(resolved.background);
    // The default background would pass for one that was given, which `edges` and `fillValue` exclude.
    const drawOptions = { ...resolved, background: options?.background && resolved.background };
    super();

    // Made at the first frame, so that a stream which is never used holds no context.
    let renderer: { rotator: Rotator; frames?: CanvasFrames } | undefined;
    const end = (): void => {
      renderer?.rotator.dispose();
      renderer?.frames?.dispose();
      renderer = undefined;
    };
    const draw = (frame: VideoFrame, angle: number | Transform): VideoFrame => {
      const { rotator } = (renderer ??= { rotator: new Rotator() });
      if (!renderer.frames) {
        rotator.setSource(PROBE_PICTURE);
        rotator.draw(0, { filter: resolved.filter, light: resolved.light, edges: resolved.edges });
        renderer.frames = new CanvasFrames(rotator.canvas);
      }
      rotator.setSource(frame);
      rotator.draw(angle, drawOptions);
      return renderer.frames.take({ timestamp: frame.timestamp, duration: frame.duration ?? undefined });
    };
    const transform = (frame: VideoFrame): VideoFrame => {
      if (!is(frame, 'VideoFrame')) {
        const lacking =
          typeof VideoFrame === 'undefined' ? ', which this browser lacks: draw with a Rotator instead' : '';
        throw mustBe('invalid-source', 'Each chunk', `a VideoFrame${lacking}`, frame);
      }
      const angle = typeof given === 'function' ? given(frame) : given;
      try {
        return draw(frame, angle);
      } catch (error) {
        if (!hasCode(error, 'context-lost')) throw error;
        end();
        return draw(frame, angle);
      }
    };

    // The inherited ends are replaced. Locking one makes a transfer of this object fail, where it would
    // otherwise hand over those ends and pass frames through unrotated.
    this.writable.getWriter();
    const { readable, writable } = createFramePipe({ transform, end });
    Object.defineProperties(this, { readable: { value: readable }, writable: { value: writable } });
  }
}
