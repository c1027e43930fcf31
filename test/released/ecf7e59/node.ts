// Written against ecf7e59. It must never be edited: see docs/contributing.md.
import {
  planRotation,
  rotate,
  rotatePixels,
  rotateToBlob,
  type BlobOptions,
  type Raster,
  type RotateOptions,
} from 'shear-rotate';
import { BLUE, expectNear, expectSame, halves, pixelAt, RED } from '../support.js';

const picture = halves(400, 300);

const cover: RotateOptions = { size: { width: 40, height: 40 }, scale: 'cover', flip: 'horizontal' };
const thumbnail = rotatePixels(picture, 5, cover);
expectNear('cover', [...pixelAt(thumbnail, 0, 0), ...pixelAt(thumbnail, 39, 39)], [...BLUE, ...RED]);
expectSame('scale', planRotation(picture, 0, { size: { width: 100, height: 100 }, scale: 'contain' }).scale, 0.25);
expectSame('inscribed', planRotation(picture, 90, { size: 'inscribed', scale: 0.5 }).width, 150);
expectNear('center', pixelAt(await rotate(picture, 9, { size: 'same', center: { x: 300, y: 150 } }), 200, 150), BLUE);

const heights: Raster & { data: Uint16Array } = { width: 2, height: 1, channels: 1, data: Uint16Array.of(7, 60_000) };
const turned: Uint16Array = rotatePixels(heights, 180).data;
expectSame('a raster', [...turned], [60_000, 7]);
const rgba = rotatePixels({ ...picture, channels: 4 }, 3);
expectSame('channels', rgba.channels, 4);

const options: BlobOptions = { filter: 'nearest', metadata: 'keep', animated: true, colorSpace: 'srgb' };
const png = await rotateToBlob(await rotateToBlob(picture, 0), 33, options);
const back = await rotate(png, -33, { filter: 'nearest', size: { width: 400, height: 300 } });
expectSame(
  'a PNG',
  back.data.every((byte, index) => byte === picture.data[index]),
  true,
);
