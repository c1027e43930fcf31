import { nextTask } from '../platform/timing.js';

export interface FrameTransformer {
  /** Makes a new frame, and leaves its argument open. */
  transform(frame: VideoFrame): Promise<VideoFrame>;
  /** Called once the pipe has ended, in whatever way, and no frame is being made. */
  end(): void;
}

/**
 * A transform stream that closes every frame left inside it. A plain TransformStream drops queued chunks on a
 * cancel or an abort, and a frame that is dropped open stalls the decoder or the camera that it came from.
 */
export function createFramePipe(transformer: FrameTransformer): ReadableWritablePair<VideoFrame, VideoFrame> {
  const taken = new Set<VideoFrame>();
  /** The one result that may be made before it is asked for. */
  let ready: VideoFrame | undefined;
  let isWanted = false;
  let isClosing = false;
  let isWorking = false;
  let failure: { reason: unknown } | undefined;
  let wake: (() => void) | undefined;
  let input: WritableStreamDefaultController;
  let output: ReadableStreamDefaultController<VideoFrame>;

  const deliver = (): void => {
    if (ready && isWanted && !failure) {
      const frame = ready;
      ready = undefined;
      isWanted = false;
      output.enqueue(frame);
      wake?.();
    }
    if (isClosing && !ready) {
      isClosing = false;
      output.close();
    }
  };
  const fail = (reason: unknown): void => {
    if (failure) return;
    failure = { reason };
    for (const frame of taken) frame.close();
    ready?.close();
    if (!isWorking) transformer.end();
    output.error(reason);
    // A pipe may have read a frame that it has yet to write, and would drop it open if this side were errored by then.
    void nextTask().then(() => input.error(reason));
    wake?.();
  };
  /** The pipe may end while this waits. */
  const transform = async (frame: VideoFrame): Promise<void> => {
    isWorking = true;
    ready = (await transformer.transform(frame).catch(fail)) ?? undefined;
    isWorking = false;
    if (!failure) return;
    ready?.close();
    transformer.end();
    throw failure.reason;
  };

  const readable = new ReadableStream<VideoFrame>(
    {
      start: (controller) => void (output = controller),
      pull() {
        isWanted = true;
        deliver();
      },
      cancel: fail,
    },
    { highWaterMark: 0 },
  );
  const writable = new WritableStream<VideoFrame>(
    {
      start(controller) {
        input = controller;
        // This tells of an abort at once, where there is one. `abort` waits for the write in hand.
        controller.signal?.addEventListener('abort', () => fail(controller.signal.reason));
      },
      abort: fail,
      async write(frame) {
        if (ready && !failure) await new Promise<void>((resolve) => (wake = resolve));
        if (failure) throw failure.reason;
        await transform(frame);
        frame.close();
        taken.delete(frame);
        deliver();
      },
      close() {
        transformer.end();
        isClosing = true;
        deliver();
      },
    },
    {
      highWaterMark: 1,
      // The only hook that sees a chunk as it joins the queue.
      size(frame) {
        if (typeof frame?.close === 'function') taken.add(frame);
        if (failure) frame?.close?.();
        return 1;
      },
    },
  );

  // A stream that has ended refuses a chunk before any hook sees it, so only the writer can close that one.
  writable.getWriter = () => {
    const writer = new WritableStreamDefaultWriter(writable);
    const write = writer.write.bind(writer);
    writer.write = (frame) => {
      const written = write(frame);
      written.catch(() => frame?.close?.());
      return written;
    };
    return writer;
  };
  return { readable, writable };
}
