import { rotate, rotateToBlob, RotationStream } from 'shear-rotate';
import { expect, test } from 'vitest';
import { forFramings, SMOOTH } from '../support/cases.js';
import { canvasOf, createContext2d, createDrawer, pixelsOf, preferBackend } from '../support/drawer.js';
import { displayed, runThrough } from '../support/frames.js';
import { borrowContext, borrowRotator, createPass, download, refuseWideScratch, upload, watch } from '../support/gl.js';
import { difference, noise, paint, pixelAt, premultiplied, raster, rasterGap } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { toLevel, toLight } from '../support/srgb.js';
import { drawnOnGpu, requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

const onGpu = (source, degrees, options) => rotate(source, degrees, { ...options, backend: 'webgl' });
const LINEAR = { light: 'linear' };
const stripes = (side) => paint(side, side, (x) => (x & 1 ? [255, 255, 255, 255] : [0, 0, 0, 255]));
const GREY = [...Array(3).fill(expect.toBeOneOf([187, 188])), 255];

test('in linear light, a job, a Rotator and a RotationPass equal the CPU reference', () => {
  const gl = borrowContext();
  const [pass, rotator] = [createPass(gl), borrowRotator()];
  let run = 0;
  return forFramings(async ({ width, height }, degrees, framing) => {
    const source = noise(width, height);
    const options = { ...framing, ...LINEAR, filter: SMOOTH[run++ % SMOOTH.length], background: '#2468' };
    rotator.setSource(source);
    rotator.draw(degrees, options);
    const results = [
      download(gl, pass.render(upload(gl, source), degrees, options)),
      await rotator.read(),
      await onGpu(source, degrees, options),
    ];
    const expected = reference(source, degrees, options);
    for (const result of results) expect(difference(result, expected, { weighted: true })).toBeLessThanOrEqual(1);
  }, 40);
});

test.each([
  [3, Uint8ClampedArray, 1.01 / 255],
  [2, Uint16Array, 1e-3],
  [4, Float32Array, 1e-3],
])('%d channels of %o do too', (channels, Data, tolerance) =>
  forFramings(async ({ width, height }, degrees, framing) => {
    const [source, options] = [raster(width, height, channels, Data), { ...framing, ...LINEAR }];
    expect(rasterGap(await onGpu(source, degrees, options), reference(source, degrees, options))).toBeLessThan(
      tolerance,
    );
  }, 10),
);

test('a device that takes only 256 bits from a fragment gives the very same bytes in linear light', () => {
  const gl = borrowContext();
  const source = upload(gl, noise(70, 61));
  const render = () => {
    const pass = createPass(gl);
    return [undefined, 0.3].map((scale) => download(gl, pass.render(source, 25, { ...LINEAR, scale })).data);
  };
  const expected = render();
  refuseWideScratch(gl);
  expect(render()).toEqual(expected);
});

test.each([1, 0.3])('each kind of texture is decoded by its own kind of alpha, at a scale of %d', (scale) => {
  const gl = borrowContext();
  const pass = createPass(gl);
  const grain = noise(60, 50);
  const straight = paint(60, 50, (x, y) => [
    ...pixelAt(grain, x, y)
      .slice(0, 3)
      .map((level) => 64 + level / 2),
    128 + 2 * x,
  ]);
  const asLight = (picture) =>
    paint(picture.width, picture.height, (x, y) => {
      const [r, g, b, a] = pixelAt(picture, x, y);
      return [...[r, g, b].map((level) => toLevel((toLight(level) * a) / 255)), a];
    });
  const options = { ...LINEAR, scale, background: 'transparent' };
  const expected = reference(straight, 25, options);
  for (const [format, alpha, store] of [
    ['rgba8', 'premultiplied', premultiplied],
    ['srgb8', 'premultiplied', asLight],
    ['srgb8', 'straight', (picture) => picture],
  ]) {
    const texture = upload(gl, store(straight), format === 'srgb8' ? gl.SRGB8_ALPHA8 : gl.RGBA8);
    const result = download(gl, pass.render({ ...texture, format, alpha }, 25, options));
    expect(
      difference(result, store(expected), { weighted: format === 'srgb8' }),
      `${format} ${alpha}`,
    ).toBeLessThanOrEqual(2);
  }
});

test('a Rotator keeps no halved copy of the other light', async () => {
  const rotator = borrowRotator();
  rotator.setSource(stripes(200));
  const levels = [];
  for (const light of ['stored', 'linear', 'stored']) {
    rotator.draw(10, { scale: 0.1, light });
    levels.push(pixelAt(await rotator.read(), 11, 11)[0]);
  }
  expect(levels).toEqual([128, 188, 128]);
});

test('a Rotator that has prepared for linear light compiles nothing more', async () => {
  const rotator = borrowRotator();
  await rotator.prepare({ ...LINEAR, scale: 1 });
  const links = watch('linkProgram');
  rotator.setSource(stripes(64));
  for (const scale of [0.1, 1, 2]) rotator.draw(20, { ...LINEAR, scale });
  expect(links).not.toHaveBeenCalled();
});

test.each(['webgl', 'cpu'])('a file, a stream and a drawer take linear light too, on %s', async (backend) => {
  const options = { ...LINEAR, scale: 0.25, size: 'expand', backend };
  const proven = backend === 'webgl' ? drawnOnGpu : (work) => work();
  const results = [await onGpu(await proven(() => rotateToBlob(stripes(64), 0, options)), 0)];

  const frame = new VideoFrame(stripes(64).data, { format: 'RGBA', codedWidth: 64, codedHeight: 64, timestamp: 0 });
  await proven(() => runThrough(new RotationStream(0, options), [frame], (turned) => results.push(displayed(turned))));

  preferBackend(backend === 'webgl' ? 'gpu' : 'cpu');
  const context = createContext2d(80, 80);
  await proven(() => createDrawer(LINEAR).drawImage(context, canvasOf(stripes(320)), 0, 0, 80, 80));
  results.push(pixelsOf(context));
  expect(results.map((result) => pixelAt(result, 8, 8))).toEqual([GREY, GREY, GREY]);
});
