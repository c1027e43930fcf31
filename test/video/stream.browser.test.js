import { rotateFrame, rotatePixels, RotationStream } from 'shear-rotate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import { displayed, makeFrame, runThrough } from '../support/frames.js';
import { tamper, watch, watchLiveObjects } from '../support/gl.js';
import { difference, noise } from '../support/pictures.js';
import { closedLater, planarFrame, planesOf } from '../support/planes.js';

const makeFrames = (length) =>
  Array.from({ length }, (_, i) => makeFrame({ timestamp: 40_000 * i, duration: 100 + i }));
const isOpen = (frame) => frame.codedWidth > 0;
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

const WEBGL = { backend: 'webgl' };

describe.each([WEBGL, { backend: 'cpu' }])('a stream with %o', (way) => {
  test('keeps order, timestamps and durations, with an angle for each frame', async () => {
    const frames = makeFrames(5);
    const angleOf = ({ timestamp }) => timestamp / 2000;
    const options = { filter: 'nearest', background: 'black' };
    const expected = frames.map((frame) => [
      frame.timestamp,
      frame.duration,
      rotatePixels(displayed(frame), angleOf(frame), { ...options, size: 'same' }).data,
    ]);
    const results = [];
    await runThrough(new RotationStream(angleOf, { ...options, ...way }), frames, (frame) =>
      results.push([frame.timestamp, frame.duration, displayed(frame).data]),
    );
    expect(results).toEqual(expected);
    expect(frames.filter(isOpen)).toEqual([]);
  });

  test.each(['RGBA', 'I420'])('follows changes of resolution in %s', async (format) => {
    const frames = [16, 40, 8, 16].map((width) => makeFrame({ format, width, height: width / 2 }));
    const truths = frames.map((frame) => rotatePixels(displayed(frame), 180));
    await runThrough(new RotationStream(180, way), frames, (frame) =>
      expect(difference(displayed(frame), truths.shift())).toBeLessThanOrEqual(2),
    );
    expect(truths).toEqual([]);
  });

  test('shows a large frame of planes in its colours', async () => {
    const frame = planarFrame('I420', 400, 200, (plane, x, y) => [40 + x / 3, 110 + y / 6, 140 - x / 12][plane]);
    const [truth, results] = [rotatePixels(displayed(frame), 180), []];
    await runThrough(new RotationStream(180, way), [frame], (turned) => results.push(displayed(turned)));
    expect(difference(results[0], truth)).toBeLessThanOrEqual(4);
  });

  test('keeps a frame made of a bitmap upright, and its corners transparent', async () => {
    const picture = noise(16, 12, 255);
    const frame = new VideoFrame(await createImageBitmap(new ImageData(picture.data, 16)), { timestamp: 0 });
    const results = [];
    await runThrough(new RotationStream(30, { size: 'expand', ...way }), [frame], (turned) =>
      results.push(displayed(turned)),
    );
    expect(difference(results[0], rotatePixels(picture, 30), { weighted: true })).toBeLessThanOrEqual(2);
  });
});

describe.each([WEBGL, { backend: 'cpu' }, { output: 'yuv' }])('a stream with %o', (way) => {
  test('works only one frame ahead of its reader', async () => {
    const frames = makeFrames(4);
    const { readable, writable } = new RotationStream(10, way);
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    for (const frame of frames) writer.write(frame).catch(() => {});
    await expect.poll(() => isOpen(frames[0])).toBe(false);
    await nextTask();
    expect(frames.map(isOpen)).toEqual([false, true, true, true]);
    expect(writer.desiredSize).toBeLessThan(0);
    (await reader.read()).value.close();
    await expect.poll(() => isOpen(frames[1])).toBe(false);
    await nextTask();
    expect(frames.map(isOpen)).toEqual([false, false, true, true]);
    await reader.cancel();
  });

  test('feeds a VideoEncoder', async () => {
    const timestamps = [];
    const encoder = new VideoEncoder({ output: (chunk) => timestamps.push(chunk.timestamp), error: reportError });
    const size = { width: 64, height: 48 };
    encoder.configure({ codec: 'vp8', ...size });
    await runThrough(new RotationStream(10, { size, ...way }), makeFrames(3), (frame) => encoder.encode(frame));
    await encoder.flush();
    encoder.close();
    expect(timestamps).toEqual([0, 40_000, 80_000]);
  });

  test('closes the frame that it was making when it is cancelled', async () => {
    const frames = [makeFrame({ format: 'I420' })];
    const { readable, writable } = new RotationStream(90, { ...way, size: 'expand' });
    const construct = (Class, args) => {
      const made = new Class(...args);
      if (made.displayWidth === 12 && frames.push(made)) void readable.cancel('stop');
      return made;
    };
    vi.stubGlobal('VideoFrame', new Proxy(VideoFrame, { construct }));
    onTestFinished(() => vi.unstubAllGlobals());
    await expect(writable.getWriter().write(frames[0])).rejects.toBe('stop');
    expect(frames.map(isOpen)).toEqual([false, false]);
  });
});

describe('RotationStream', () => {
  test("with 'yuv' gives what rotateFrame does, in order, though later frames are quicker", async () => {
    const frames = [640, 16, 320, 8].map((width, timestamp) =>
      makeFrame({ format: 'I420', width, height: width, timestamp }),
    );
    const contentOf = async (frame) => [frame.timestamp, (await planesOf(frame)).map(({ data }) => data.join())];
    const expected = await Promise.all(
      frames.map(async (frame) => contentOf(closedLater(await rotateFrame(frame, 7)))),
    );
    const results = [];
    await runThrough(new RotationStream(7, { output: 'yuv' }), frames, (frame) =>
      results.push(closedLater(frame.clone())),
    );
    expect(await Promise.all(results.map(contentOf))).toEqual(expected);
  });

  test("with 'yuv' takes no new memory and leaves no frame open after 2,000 frames", async () => {
    const [clone, Buffer] = [vi.spyOn(VideoFrame.prototype, 'clone'), vi.spyOn(globalThis, 'ArrayBuffer')];
    onTestFinished(() => vi.restoreAllMocks());
    const frames = Array.from({ length: 2000 }, () => makeFrame({ format: 'I420' }));
    await runThrough(new RotationStream(3, { output: 'yuv' }), frames, () => {});
    expect([...frames, ...clone.mock.results.map(({ value }) => value)].filter(isOpen)).toEqual([]);
    expect(Buffer.mock.calls.length).toBeLessThan(20);
  });

  test('still runs where the browser scrambles what a canvas reads back', async () => {
    vi.spyOn(OffscreenCanvasRenderingContext2D.prototype, 'getImageData').mockImplementation(
      (_, __, width, height) => new ImageData(width, height),
    );
    onTestFinished(() => vi.restoreAllMocks());
    const areYuv = [];
    for (const output of ['rgb', 'yuv']) {
      const stream = new RotationStream(90, { output });
      await runThrough(stream, [makeFrame({ format: 'I420' })], ({ format }) => areYuv.push(format === 'I420'));
    }
    expect(areYuv).toEqual([false, true]);
    await expect(rotateFrame(makeFrame(), 90)).rejects.toEqual(refusal('read-blocked'));
  });

  test("runs on the CPU where there is no WebGL2, unless it is told 'webgl'", async () => {
    const { getContext } = HTMLCanvasElement.prototype;
    const spy = vi.spyOn(HTMLCanvasElement.prototype, 'getContext').mockImplementation(function (kind, ...rest) {
      return kind === 'webgl2' ? null : getContext.call(this, kind, ...rest);
    });
    onTestFinished(() => spy.mockRestore());
    const [frame, results] = [makeFrame(), []];
    const truth = rotatePixels(displayed(frame), 180);
    await runThrough(new RotationStream(180), [frame], (turned) => results.push(difference(displayed(turned), truth)));
    expect(results).toEqual([0]);
    await expect(runThrough(new RotationStream(180, WEBGL), [makeFrame()], () => {})).rejects.toEqual(
      refusal('no-webgl2'),
    );
  });

  test.each([
    ['a cancel', (reader) => reader.cancel('stop'), 'stop'],
    ['an abort', (_, writer) => writer.abort('stop'), 'stop'],
    ['a bad angle', async (reader) => (await reader.read()).value.close(), refusal('invalid-angle', 'NaN')],
  ])('closes queued frames and frees its context after %s', async (_, interrupt, reason) => {
    const draws = watch('drawArrays');
    const frames = makeFrames(4);
    const { readable, writable } = new RotationStream(({ timestamp }) => (timestamp ? NaN : 10), WEBGL);
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const writes = Promise.allSettled(frames.map((frame) => writer.write(frame)));
    await nextTask();
    await interrupt(reader, writer);
    expect((await writes).at(-1)).toEqual({ status: 'rejected', reason });
    expect(frames.filter(isOpen)).toEqual([]);
    expect(draws.mock.contexts[0].isContextLost()).toBe(true);
  });

  test.each([
    ['a cancel', (reader) => reader.cancel('stop')],
    ['an abort', (_, writer) => writer.abort('stop')],
    ['its close', (_, writer) => writer.close()],
  ])('closes a frame that is written after %s', async (_, end) => {
    const { readable, writable } = new RotationStream(10);
    const [reader, writer, frame] = [readable.getReader(), writable.getWriter(), makeFrame()];
    await end(reader, writer);
    await expect(writer.write(frame)).rejects.toBeDefined();
    expect(isOpen(frame)).toBe(false);
  });

  test.each([
    ['at once, if it holds one frame', 1, () => {}],
    ['at the next read, if it holds two', 2, (reader) => reader.read().then(({ value }) => value.close())],
    ['at a cancel, if it holds two', 2, (reader) => reader.cancel()],
  ])('whose source fails while nobody reads lets go of everything %s', async (_, count, then) => {
    const draws = watch('drawArrays');
    const frames = makeFrames(count);
    let source;
    const reader = new ReadableStream({ start: (controller) => (source = controller) })
      .pipeThrough(new RotationStream(10, WEBGL))
      .getReader();
    for (const frame of frames) source.enqueue(frame);
    await expect.poll(() => isOpen(frames[0])).toBe(false);
    await nextTask();
    source.error('unplugged');
    await then(reader);
    await expect.poll(() => [frames.some(isOpen), draws.mock.contexts[0].isContextLost()]).toEqual([false, true]);
  });

  test.each([WEBGL, { backend: 'cpu' }, { output: 'yuv' }])(
    'with %o leaves no frame open when its sink throws',
    async (way) => {
      for (const failsAt of [0, 1, 2]) {
        const made = [];
        const pull = (controller) => controller.enqueue((made[made.length] = makeFrame({ timestamp: made.length })));
        const write = (frame) => {
          const { timestamp } = frame;
          frame.close();
          if (timestamp === failsAt) throw 'full';
        };
        const source = new ReadableStream({ pull }, { highWaterMark: 0 });
        const { readable, writable } = new RotationStream(10, way);
        const ends = await Promise.allSettled([
          source.pipeTo(writable),
          readable.pipeTo(new WritableStream({ write })),
        ]);
        expect([ends.map(({ reason }) => reason), made.filter(isOpen)]).toEqual([['full', 'full'], []]);
      }
    },
  );

  test('warms up while it waits, so that its first frame compiles nothing, and two unused ones at most hold a context', async () => {
    const [links, contexts] = [watch('linkProgram'), watch('createSampler')];
    const draws = tamper('drawImage', (real, ...args) => real(...args), OffscreenCanvasRenderingContext2D.prototype);
    const [stream, ...unused] = Array.from({ length: 5 }, () => new RotationStream(3, { ...WEBGL, scale: 'cover' }));
    // The last step of warming up tries a frame of the canvas.
    const tried = () => draws.mock.calls.filter(([picture]) => picture instanceof VideoFrame).length;
    await expect.poll(tried, { timeout: 20_000 }).toBeGreaterThanOrEqual(2);
    expect(new Set(links.mock.contexts).size).toBe(2);
    expect(new Set(contexts.mock.contexts).size).toBe(2);
    await Promise.all(unused.map(({ readable }) => readable.cancel()));
    links.mockClear();
    await runThrough(stream, makeFrames(2), () => {});
    expect(links).not.toHaveBeenCalled();
  });

  test('errors on a closed frame', async () => {
    const frame = makeFrame();
    frame.close();
    await expect(runThrough(new RotationStream(10), [frame], () => {})).rejects.toEqual(refusal('invalid-source'));
  });

  test('throws bad arguments from its constructor', () => {
    expect(() => new RotationStream(NaN)).toThrow(refusal('invalid-angle'));
    expect(() => new RotationStream(1, { filter: 'best' })).toThrow(refusal('invalid-option', 'best'));
    expect(() => new RotationStream(1, { background: 'nope' })).toThrow(refusal('invalid-option', 'nope'));
    for (const [options, name] of [
      [{ output: 'rgba' }, 'output'],
      [{ backend: 'gpu' }, 'backend'],
      [{ output: 'yuv', ...WEBGL }, 'excludes'],
      [{ output: 'yuv', fillValue: 0 }, 'fillValue'],
    ])
      expect(() => new RotationStream(1, options)).toThrow(refusal('invalid-option', name));
  });

  test('runs in a worker, with or without WebGL2', async () => {
    const worker = new Worker(new URL('../support/stream-worker.js', import.meta.url), { type: 'module' });
    onTestFinished(() => worker.terminate());
    const frame = makeFrame();
    const truth = rotatePixels(displayed(frame), 180);
    worker.postMessage(frame, [frame]);
    const { data } = await new Promise((resolve) => worker.addEventListener('message', resolve));
    expect(data).toBeInstanceOf(VideoFrame);
    expect(difference(displayed(data), truth)).toBe(0);
    data.close();
  });

  test('leaves no frame open and no GL object behind after 2,000 frames', async () => {
    const liveObjects = watchLiveObjects();
    const frames = makeFrames(2000);
    const counts = [];
    let seen = 0;
    const stream = new RotationStream(({ duration }) => duration + 0.5, { filter: 'linear', ...WEBGL });
    await runThrough(stream, frames, () => [10, 1990].includes(++seen) && counts.push(liveObjects()));
    expect(seen).toBe(2000);
    expect(counts[0]).toBeGreaterThan(0);
    expect(counts[1]).toBe(counts[0]);
    expect(liveObjects()).toBe(0);
    expect(frames.filter(isOpen)).toEqual([]);
  });
});
