// Written against f43f1bd. It must never be edited: see docs/contributing.md.
import {
  normalizePoints,
  planRotation,
  rotate,
  rotatePixels,
  rotatePoint,
  rotateToBlob,
  RotationError,
  shearFactors,
  type BytePixels,
  type FloatPixels,
  type JobOptions,
  type RotationErrorCode,
  type RotationPlan,
} from 'shear-rotate';
import { expectSame, halves, pixelAt, BLUE, RED } from '../support.js';

const picture: BytePixels = halves(32, 20);

const plan: RotationPlan = planRotation(picture, 30, { size: 'expand' });
expectSame('plan', [plan.width, plan.height, plan.quarterTurns, plan.matrix.length], [38, 34, 0, 6]);
expectSame('centre', Object.values(plan.toOutput({ x: 16, y: 10 })).map(Math.round), [19, 17]);
expectSame('factors', shearFactors(90).beta, 1);
expectSame('points', normalizePoints([{ x: 0, y: 0 }, rotatePoint({ x: 0, y: 2 }, 90)]), [
  { x: 2, y: 0 },
  { x: 0, y: 0 },
]);

for (const filter of ['nearest', 'linear', 'cubic', 'lanczos', 'sinc'] as const) {
  const turned: ImageData = rotatePixels(picture, 60, { filter, size: 'same', background: 'lime' });
  expectSame(
    filter,
    [pixelAt(turned, 14, 2), pixelAt(turned, 18, 18), pixelAt(turned, 0, 19)],
    [RED, BLUE, [0, 255, 0, 255]],
  );
}

const there = rotatePixels(picture, 71, { filter: 'nearest' });
const options: JobOptions = { filter: 'nearest', size: { width: 32, height: 20 }, backend: 'cpu' };
expectSame('turning back', [...(await rotate(there, -71, options)).data], [...picture.data]);

const floats: FloatPixels = rotatePixels({ width: 1, height: 1, data: Float32Array.of(4, -1, 0.5, 1) }, 90);
expectSame('floats', [...floats.data], [4, -1, 0.5, 1]);

// As `{ ...await image.metadata(), data }` gives for a JPEG that was decoded to RGBA.
const metadata: { format: string; channels: 1 | 2 | 3 | 4 } = { format: 'jpeg', channels: 3 };
const withMetadata = { ...metadata, ...picture };
const upright: ImageData = rotatePixels(withMetadata, 90);
expectSame('stray channels', pixelAt(upright, 5, 5), RED);

expectSame('file', (await rotateToBlob(picture, 30)).type, 'image/png');

const code: RotationErrorCode | undefined = await rotate(picture, NaN).then(
  () => undefined,
  (error: unknown) => (error instanceof RotationError ? error.code : undefined),
);
expectSame('error', code, 'invalid-angle');

// A function's type counts too.
const turn: (source: BytePixels, degrees: number) => ImageData = rotatePixels;
const degrees: Parameters<typeof planRotation>[1] = 90;
expectSame('as a value', turn(picture, degrees).width, 20);
