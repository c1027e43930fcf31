import { planRotation, rotate, RotationStream } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, refusal } from '../support/cases.js';
import { displayed, makeFrame, runThrough } from '../support/frames.js';
import { borrowContext, borrowRotator, createPass, download, refuseWideScratch, upload } from '../support/gl.js';
import { compose, forMatrices, skew, stretch, turn } from '../support/matrices.js';
import { difference, noise, raster, rasterGap } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

const onGpu = (source, matrix, options) => rotate(source, matrix, { ...options, backend: 'webgl' });

function expectLikeReference(results, source, matrix, options) {
  const expected = reference(source, matrix, options);
  const isExact = options.filter === 'nearest';
  const gaps = results.map((result) => difference(result, expected, { weighted: !isExact }));
  expect(Math.max(...gaps), `${gaps} for ${matrix}`).toBeLessThanOrEqual(isExact ? 0 : 1);
}

test.each(FILTERS)('a job, a Rotator and a RotationPass equal the CPU reference under %s', (filter) => {
  const gl = borrowContext();
  const [pass, rotator] = [createPass(gl), borrowRotator()];
  return forMatrices(async ({ width, height }, matrix, { size }) => {
    const source = noise(width, height);
    const options = { size, filter, background: '#2468' };
    rotator.setSource(source);
    expect(rotator.draw(matrix, options).matrix).toEqual(planRotation(source, matrix, options).matrix);
    const results = [
      download(gl, pass.render(upload(gl, source), matrix, options)),
      await rotator.read(),
      await onGpu(source, matrix, options),
    ];
    expectLikeReference(results, source, matrix, options);
  }, 20);
});

test.each([
  [1, Uint16Array],
  [4, Float32Array],
])('%d channels of other depths do too', (channels, Data) =>
  forMatrices(async ({ width, height }, matrix, options) => {
    const source = raster(width, height, channels, Data);
    expect(rasterGap(await onGpu(source, matrix, options), reference(source, matrix, options))).toBeLessThan(1e-3);
  }, 12),
);

test.each([
  ['lanczos', compose(stretch(0.2, 1.2), skew(30), turn(-125))],
  ['nearest', compose(stretch(1.1, 0.2), skew(-80), turn(10))],
  ['sinc', compose(stretch(0.4, 0.0201), skew(86.9), turn(45))],
])('%s equals the CPU reference across tiles, up to the limit of skew', async (filter, matrix) => {
  const source = noise(900, 1100);
  const gl = borrowContext();
  const rendered = download(gl, createPass(gl).render(upload(gl, source), matrix, { filter }));
  expectLikeReference([rendered, await onGpu(source, matrix, { filter })], source, matrix, { filter });
});

test('a device that takes only 256 bits from a fragment gives the very same bytes', () => {
  const gl = borrowContext();
  const source = upload(gl, noise(150, 141));
  const render = () => download(gl, createPass(gl).render(source, compose(stretch(0.2, 0.15), skew(50), turn(9))));
  const expected = render();
  refuseWideScratch(gl);
  expect(difference(render(), expected)).toBe(0);
});

test('a Rotator keeps no halved copy of the wrong shape', async () => {
  const [source, rotator] = [noise(200, 160), borrowRotator()];
  rotator.setSource(source);
  for (const matrix of [stretch(0.1, 0.1), stretch(0.1, 0.3), stretch(1, 0.1), stretch(0.1, 1), stretch(0.1, 0.1)]) {
    rotator.draw(matrix);
    expectLikeReference([await rotator.read()], source, matrix, {});
  }
});

test('a DOMMatrix is taken as it is at the call, and refused if it is 3-D', async () => {
  const source = noise(40, 30);
  const matrix = new DOMMatrix().translate(9, 2).rotate(20).skewX(15).scale(0.8, 0.5);
  const expected = reference(
    source,
    [...'abcdef'].map((term) => matrix[term]),
    { size: 'same' },
  );
  const result = onGpu(source, matrix, { size: 'same' });
  matrix.rotateSelf(30, 0, 0);
  expect(difference(await result, expected, { weighted: true })).toBeLessThanOrEqual(1);
  await expect(rotate(source, matrix)).rejects.toEqual(refusal('invalid-angle', '3-D'));
});

test('a RotationStream takes a matrix, fixed or from a function', async () => {
  const matrix = [1.5, 0.1, 0.3, 1.4, -8, -5];
  const expected = reference(displayed(makeFrame()), matrix, { size: 'same', background: 'black' });
  const gaps = [];
  for (const given of [matrix, () => new DOMMatrix(matrix)]) {
    await runThrough(new RotationStream(given, { background: 'black', backend: 'webgl' }), [makeFrame()], (frame) =>
      gaps.push(difference(displayed(frame), expected)),
    );
  }
  expect(gaps.map((gap) => gap <= 2)).toEqual([true, true]);
  expect(() => new RotationStream(matrix, { scale: 'cover' })).toThrow(refusal('invalid-option', 'excludes scale'));
});
