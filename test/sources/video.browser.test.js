import { rotate, rotatePixels, RotationStream } from 'shear-rotate';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import { makeFlatClip } from '../support/clips.js';
import { displayed, makeFrame } from '../support/frames.js';
import { borrowRotator, tamper, watch } from '../support/gl.js';
import { difference, paint, pixelAt, shown } from '../support/pictures.js';

/** One stream turns all of these frames, as a camera's may change in mid-stream. */
const stream = new RotationStream(90, { size: 'expand' });
const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
afterAll(() => reader.cancel());

describe.each(['I420', 'NV12', 'RGBA', 'BGRX'])('a %s frame is rotated as it is displayed', (format) => {
  test.each([
    ['whole', {}],
    ['of odd size', { visibleRect: { x: 0, y: 0, width: 15, height: 11 } }],
    ['with rows of padding', { visibleRect: { x: 0, y: 0, width: 16, height: 10 } }],
    ['with an inset visible rectangle', { visibleRect: { x: 4, y: 2, width: 10, height: 8 } }],
    ['with non-square pixels', { displayWidth: 24, displayHeight: 12 }],
    ['with a rotation', { rotation: 90 }],
    ['with a half turn', { rotation: 180 }],
    ['with a flip', { flip: true }],
  ])('%s', async (_, init) => {
    const frame = makeFrame({ format, ...init });
    const truth = rotatePixels(displayed(frame), 90);
    const rotator = borrowRotator();
    rotator.setSource(frame);
    rotator.draw(90);
    const results = [await rotator.read(), await rotate(frame, 90)];
    const [{ value: turned }] = await Promise.all([reader.read(), writer.write(frame)]);
    results.push(displayed(turned));
    turned.close();
    for (const result of results) expect(difference(result, truth)).toBeLessThanOrEqual(2);
  });
});

describe('Rotator', () => {
  test.each(['RGBA', 'I420'])('allocates nothing for more %s frames of one size', async (format) => {
    const rotator = borrowRotator();
    const spies = ['createTexture', 'createFramebuffer', 'texImage2D', 'texStorage2D', 'texStorage3D'].map(watch);
    const allocationsAfter = (degrees) => {
      rotator.setSource(makeFrame({ format }));
      rotator.draw(degrees, { size: 'same' });
      const isUpload = (args) => args.at(-1) instanceof VideoFrame;
      return spies.flatMap((spy) => spy.mock.calls).filter((args) => !isUpload(args)).length;
    };
    // The second frame tries a direct upload, whose answer has come after two reads.
    allocationsAfter(5);
    const first = allocationsAfter(10);
    await rotator.read();
    await rotator.read();
    const settled = allocationsAfter(10);
    expect(first).toBeGreaterThan(0);
    expect([20, 45, 100, 200].map(allocationsAfter)).toEqual([settled, settled, settled, settled]);
  });

  test('refuses a closed frame and an empty video, with the way out', () => {
    const rotator = borrowRotator();
    const frame = makeFrame();
    frame.close();
    expect(() => rotator.setSource(frame)).toThrow(refusal('invalid-source', 'clone()'));
    expect(() => rotator.setSource(document.createElement('video'))).toThrow(refusal('invalid-source', 'loadeddata'));
  });
});

describe('a new <video>', () => {
  const RED = [81, 90, 240];
  const isRed = (pixels) => pixelAt(pixels, 9, 9).every((level, channel) => (channel % 3 ? level < 40 : level > 220));
  async function videoAfter(wait) {
    const file = new Blob([Uint8Array.from(await makeFlatClip(64, 48, RED))], { type: 'video/webm' });
    const video = Object.assign(document.createElement('video'), { muted: true, src: URL.createObjectURL(file) });
    await new Promise((resolve) => wait(video, resolve));
    return video;
  }

  test.each([true, false])('gives its first frame once it has one, where readyState lags: %s', async (lags) => {
    const rotator = borrowRotator();
    for (let tries = 0; tries < 6; tries++) {
      const video = await videoAfter((element, resolve) => element.requestVideoFrameCallback(resolve));
      if (lags) Object.defineProperty(video, 'readyState', { value: video.HAVE_METADATA });
      rotator.setSource(video);
      const result = rotate(video, 90);
      rotator.draw(90);
      expect([isRed(await result), isRed(await rotator.read())]).toEqual([true, true]);
    }
  });

  test('that has loaded but never been shown is not taken for a blank picture', async () => {
    const video = await videoAfter((element, resolve) => element.addEventListener('loadeddata', resolve));
    expect(isRed(await rotate(video, 90))).toBe(true);
  });

  /** Runs `work` inside the video's own handler of the event. */
  async function during(type, work) {
    let outcome;
    await videoAfter((video, resolve) =>
      video.addEventListener(type, () => resolve(((outcome = (async () => work(video))()), undefined)), { once: true }),
    );
    return outcome;
  }

  /** Makes any browser withhold frames, as Chromium does by itself, until the returned function is called. */
  function withholdFrames(video) {
    const frames = vi.spyOn(window, 'VideoFrame').mockImplementation(function () {
      throw new DOMException('No frame', 'InvalidStateError');
    });
    const callbacks = vi.spyOn(video, 'requestVideoFrameCallback').mockReturnValue(0);
    const release = () => [frames, callbacks].forEach((spy) => spy.mockRestore());
    onTestFinished(release);
    return release;
  }
  const shownVideo = () => videoAfter((video, resolve) => video.requestVideoFrameCallback(resolve));
  const aWhile = () => new Promise((resolve) => setTimeout(resolve, 300));

  test.each(['loadeddata', 'canplay'])('is drawn from a %s handler, and shows with no further call', async (type) => {
    for (let tries = 0; tries < 4; tries++) {
      const rotator = borrowRotator();
      const plan = await during(type, (video) => (rotator.setSource(video), rotator.draw(90)));
      expect([plan.width, plan.height]).toEqual([48, 64]);
      await expect.poll(() => isRed(shown(rotator.canvas)), { timeout: 20_000 }).toBe(true);
    }
  });

  test('is not blank just after the page has asked for its first callback', async () => {
    const rotator = borrowRotator();
    const results = await during('loadeddata', (video) => {
      video.requestVideoFrameCallback(() => {});
      rotator.setSource(video);
      rotator.draw(90);
      return Promise.all([rotator.read(), rotate(video, 90)]);
    });
    expect(results.map(isRed)).toEqual([true, true]);
  });

  test('is read only once its frame has come', async () => {
    const rotator = borrowRotator();
    const pixels = await during('loadeddata', (video) => {
      rotator.setSource(video);
      rotator.draw(0);
      rotator.draw(90);
      return rotator.read();
    });
    expect([pixels.width, isRed(pixels)]).toEqual([48, true]);
  });

  test('whose frame comes late does nothing after dispose or another source', async () => {
    const video = await shownVideo();
    const release = withholdFrames(video);
    const [replaced, disposed] = [borrowRotator(), borrowRotator()];
    for (const rotator of [replaced, disposed]) {
      rotator.setSource(video);
      rotator.draw(90);
    }
    const reading = disposed.read().catch((error) => error);
    replaced.setSource(paint(20, 20, () => [0, 0, 255, 255]));
    disposed.dispose();
    const calls = ['drawArrays', 'texSubImage2D', 'texImage2D'].map(watch);
    release();
    await aWhile();
    expect([calls.flatMap((spy) => spy.mock.calls), await reading]).toEqual([[], refusal('disposed')]);
    replaced.draw(0);
    expect(pixelAt(await replaced.read(), 9, 9)).toEqual([0, 0, 255, 255]);
  });

  test('whose frame callback comes before its data and its frame is waited for', async () => {
    const video = await shownVideo();
    Object.defineProperty(video, 'readyState', { value: video.HAVE_METADATA });
    const release = withholdFrames(video);
    video.requestVideoFrameCallback.mockImplementation((callback) => setTimeout(callback));
    const rotator = borrowRotator();
    rotator.setSource(video);
    rotator.draw(90);
    const results = Promise.all([rotator.read(), rotate(video, 90)]);
    await aWhile();
    release();
    expect((await results).map(isRed)).toEqual([true, true]);
  });

  test('whose frame never comes is not read as a blank', async () => {
    const video = await shownVideo();
    withholdFrames(video);
    const rotator = borrowRotator();
    rotator.setSource(video);
    rotator.draw(90);
    await expect(rotator.read()).rejects.toEqual(refusal('invalid-source', 'no frame'));
  });
});

test('a captured frame leaves no canvas of its size behind', async () => {
  const canvases = tamper('getContext', (real, ...args) => real(...args), OffscreenCanvas.prototype);
  await rotate(makeFrame({ width: 200, height: 100 }), 10);
  expect([canvases.mock.contexts.length > 0, canvases.mock.contexts.filter(({ width }) => width > 64)]).toEqual([
    true,
    [],
  ]);
});

test('a video that seeks with no frame does not leave another picture standing in for it', () => {
  const rotator = borrowRotator();
  rotator.setSource(new ImageData(4, 4));
  const video = Object.defineProperty(document.createElement('video'), 'seeking', { value: true });
  expect(() => rotator.setSource(video)).toThrow(refusal('invalid-source'));
});
