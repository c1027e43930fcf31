import { rotate, rotatePixels } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { expect, onTestFinished, test } from 'vitest';
import { displayed, makeFrame } from '../support/frames.js';
import { tamper } from '../support/gl.js';
import { difference, shown } from '../support/pictures.js';

const BT_709 = { primaries: 'bt709', transfer: 'bt709', matrix: 'bt709', fullRange: false };
const largeFrame = (init) => makeFrame({ format: 'I420', width: 1280, height: 840, colorSpace: BT_709, ...init });

test.each([
  ['in BT.709', {}],
  ['in full range', { colorSpace: { ...BT_709, fullRange: true } }],
  ["with BT.601's matrix", { colorSpace: { ...BT_709, matrix: 'smpte170m' } }],
  ['in BT.2020', { colorSpace: { ...BT_709, primaries: 'bt2020', matrix: 'bt2020-ncl' } }],
  ['with an inset visible rectangle', { visibleRect: { x: 4, y: 2, width: 1270, height: 836 } }],
  ['with an odd side', { visibleRect: { x: 0, y: 0, width: 1279, height: 840 } }],
  ['with wide pixels', { displayWidth: 1400, displayHeight: 840 }],
])('a large frame %s is turned as it is displayed, though it is closed at once', async (_, init) => {
  const frame = largeFrame(init);
  const expected = rotatePixels(displayed(frame), 90);
  const turning = rotate(frame, 90, { backend: 'cpu' });
  frame.close();
  // We and the GPU each round chroma, whose error counts twice in blue.
  expect(difference(await turning, expected)).toBeLessThanOrEqual(4);
});

test('one whose planes cannot be copied is drawn instead', async () => {
  const frame = largeFrame();
  const expected = rotatePixels(displayed(frame), 90);
  tamper('copyTo', () => Promise.reject(new DOMException('No planes', 'NotSupportedError')), VideoFrame.prototype);
  const turning = rotate(frame, 90, { backend: 'cpu' });
  frame.close();
  expect(difference(await turning, expected)).toBeLessThanOrEqual(2);
});

test('a pool gives the same pixels of it', async () => {
  const [pool, frame] = [new RotationPool({ workers: 1 }), largeFrame()];
  onTestFinished(() => pool.dispose());
  expect(difference(await pool.rotate(frame, 90), await rotate(frame, 90))).toBe(0);
});

test('it is drawn only where the browser leaves its chroma blocky', async () => {
  // Two pixels that share a sample of chroma, beside another sample.
  const planes = Uint8Array.of(...Array(8).fill(128), 128, 128, 40, 220);
  const small = new VideoFrame(planes, { format: 'I420', codedWidth: 4, codedHeight: 2, timestamp: 0 });
  const { data } = shown(small, 4, 2);
  small.close();

  const draws = tamper('drawImage', (real, ...args) => real(...args), OffscreenCanvasRenderingContext2D.prototype);
  await rotate(largeFrame(), 90, { backend: 'cpu' });
  expect(draws.mock.calls.some(([, , , width]) => width === 1280)).toBe(data[0] === data[4]);
});
