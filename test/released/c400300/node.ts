// Written against c400300. It must never be edited: see docs/contributing.md.
import {
  planRotation,
  rotate,
  rotatePixels,
  rotateToBlob,
  type BlobOptions,
  type Filter,
  type RotateOptions,
  type Transform,
} from 'shear-rotate';
import { BLUE, expectNear, expectSame, halves, pixelAt, RED } from '../support.js';

const picture = halves(400, 300);

const mirror: Transform = [-0.5, 0, 0, 0.25, 200, 0];
const placed = rotatePixels(picture, mirror, { size: { width: 200, height: 75 } });
expectNear('a matrix', [...pixelAt(placed, 10, 30), ...pixelAt(placed, 190, 30)], [...BLUE, ...RED]);
const skew: Transform = { a: 1, b: 0, c: 1, d: 1, e: 0, f: 0 };
expectSame('a matrix with names', (await rotate(picture, skew)).width, 701);
expectSame('the plan of a matrix', planRotation(picture, skew, { size: 'same' }).toOutput({ x: 1, y: 2 }), {
  x: 3,
  y: 2,
});

const stripes = {
  width: 64,
  height: 64,
  channels: 1,
  data: new Uint8Array(64 * 64).map((_, i) => 255 * (i % 2)),
} as const;
const lights: RotateOptions['light'][] = ['stored', 'linear'];
const greys = lights.map((light) => rotatePixels(stripes, 0, { scale: 0.25, light }).data[8 * 16 + 8]!);
expectNear('light', greys, [128, 188]);

const sizes = [{ width: 100 }, { height: 30 }, { width: 999, height: 999 }].map((within) => {
  const { width, height } = rotatePixels(picture, 0, { within });
  return [width, height];
});
expectSame('within', sizes.flat(), [100, 75, 40, 30, 400, 300]);

const avatar = rotatePixels(picture, 0, { size: { width: 10, height: 30 }, scale: 'cover', focus: { x: 390, y: 0 } });
expectNear('focus', pixelAt(avatar, 0, 15), BLUE);

const wide = { size: { width: 1100, height: 300 } };
const edges: RotateOptions['edges'][] = ['background', 'mirror', 'clamp'];
const farLeft = edges.map((each) => pixelAt(rotatePixels(picture, 1, { ...wide, edges: each }), 50, 150));
expectNear('edges', farLeft.flat(), [0, 0, 0, 0, ...BLUE, ...RED]);

const labels = { width: 9, height: 9, channels: 1, data: new Uint16Array(81).fill(3) } as const;
const turnedLabels: Uint16Array = rotatePixels(labels, 45, { filter: 'nearest', fillValue: 65_535 }).data;
expectSame('fillValue', [...new Set(turnedLabels)], [65_535, 3]);

const filter: Filter = 'finest';
const finest = await rotate(picture, 60, { filter, size: 'same' });
expectNear('finest', [...pixelAt(finest, 200, 100), ...pixelAt(finest, 200, 200)], [...RED, ...BLUE]);

/** `halves(16, 8)`. */
const JPEG =
  '/9j/2wBDAAMCAgMCAgMDAwMEAwMEBQgFBQQEBQoHBwYIDAoMDAsKCwsNDhIQDQ4RDgsLEBYQERMUFRUVDA8XGBYUGBIUFRT/2wBDAQMEBAUEBQkFBQkUDQsNFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBT/wAARCAAIABADAREAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAABwj/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAACQf/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCdEMKmAjjB0f/Z';
const jpeg = Uint8Array.from(atob(JPEG), (char) => char.charCodeAt(0));
const options: BlobOptions = { lossless: true, metadata: 'strip' };
const turned = await rotateToBlob(new Blob([jpeg]), 90, options);
const bytes = new Uint8Array(await turned.arrayBuffer());
expectSame('lossless', [turned.type, ...bytes.slice(-32)], ['image/jpeg', ...jpeg.slice(-32)]);
// The option's type may grow, but a program can still give it any boolean.
expectSame('not lossless', (await rotateToBlob(picture, 0, { lossless: bytes.length === 0 })).type, 'image/png');
