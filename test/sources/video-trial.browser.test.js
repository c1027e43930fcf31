import { rotatePixels } from 'shear-rotate';
import { describe, expect, test } from 'vitest';
import { displayed, makeFrame } from '../support/frames.js';
import { borrowRotator, tamper, watch } from '../support/gl.js';
import { canvasOf } from '../support/drawer.js';
import { difference, paint } from '../support/pictures.js';

const isDirect = (args) => args.length === 6;

/** Shows this frame so many times, and checks the last. Returns whether that one was uploaded directly, and nothing else was done. */
async function play(rotator, frame, count = 4) {
  for (let n = 1; n < count; n++) {
    rotator.setSource(frame);
    rotator.draw(90);
    // The answer of a trial comes no later than this.
    await rotator.read();
    await rotator.read();
  }
  const spies = ['texImage2D', 'texSubImage2D', 'readPixels', 'createTexture'].map(watch);
  for (const spy of spies) spy.mockClear();
  rotator.setSource(frame);
  const [uploads, ...others] = spies.map((spy) => [...spy.mock.calls]);
  rotator.draw(90);
  expect(difference(await rotator.read(), rotatePixels(displayed(frame), 90))).toBeLessThanOrEqual(2);
  return uploads.length === 1 && isDirect(uploads[0]) && others.flat().length === 0;
}

test.each(['I420', 'RGBA'])('%s frames are uploaded directly once a trial has passed', async (format) => {
  expect(await play(borrowRotator(), makeFrame({ format }), 3)).toBe(true);
});

describe.each(['I420', 'NV12'])('later %s frames stay as they are displayed', (format) => {
  test.each([
    ['whole', {}],
    ['with an inset visible rectangle', { visibleRect: { x: 4, y: 2, width: 10, height: 8 } }],
    ['with wide pixels', { displayWidth: 24, displayHeight: 12 }],
    ['with a rotation', { rotation: 90 }],
    ['with a flip', { flip: true }],
  ])('%s', async (_, init) => {
    const rotator = borrowRotator();
    // What has passed for one kind of frame says nothing of the next.
    await play(rotator, makeFrame({ format: 'I420', width: 24 }), 3);
    await play(rotator, makeFrame({ format, ...init }), 3);
  });
});

describe('a browser whose direct upload is wrong', () => {
  function spoilUploads(spoil) {
    tamper('texImage2D', (real, ...args) => {
      if (!isDirect(args)) return real(...args);
      const right = displayed(args[5]);
      const { width, height } = right;
      const at = (x, y) => [...right.data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
      const { size = right, pixel = at } = spoil({ width, height, at });
      const wrong = paint(size.width, size.height, (x, y) => pixel(Math.floor(x), Math.floor(y)));
      return real(...args.slice(0, 5), canvasOf(wrong));
    });
  }
  const upsideDown = ({ height, at }) => ({ pixel: (x, y) => at(x, height - 1 - y) });

  test.each([
    ['upside down', upsideDown],
    ['a row short', ({ width, height }) => ({ size: { width, height: height - 1 } })],
    ['a column short', ({ width, height }) => ({ size: { width: width - 1, height } })],
    ['too green', ({ at }) => ({ pixel: (x, y) => at(x, y).map((level, n) => level + 6 * (n === 1)) })],
  ])('keeps the way through a canvas: %s', async (_, spoil) => {
    spoilUploads(spoil);
    expect(await play(borrowRotator(), makeFrame({ format: 'I420', height: 40 }), 5)).toBe(false);
  });

  test('is not passed on a clip that starts with a plain colour', async () => {
    spoilUploads(upsideDown);
    const [rotator, picture] = [borrowRotator(), makeFrame({ format: 'I420' })];
    const layout = { format: 'I420', codedWidth: 16, codedHeight: 12, timestamp: 0 };
    const plain = new VideoFrame(new Uint8Array(16 * 12 * 1.5).fill(70), layout);
    expect([await play(rotator, plain, 5), await play(rotator, picture, 1)]).toEqual([false, false]);
    plain.close();
  });

  test('from the middle of a clip on is found out', async () => {
    const [rotator, frame] = [borrowRotator(), makeFrame({ format: 'I420' })];
    let isWrong = false;
    spoilUploads((picture) => (isWrong ? upsideDown(picture) : {}));
    expect(await play(rotator, frame, 3)).toBe(true);
    isWrong = true;
    for (let n = 0; n < 256; n++) rotator.setSource(frame);
    expect(await play(rotator, frame, 2)).toBe(false);
  });
});
