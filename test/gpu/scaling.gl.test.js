import { planRotation, rotate, RotationStream } from 'shear-rotate';
import { expect, test } from 'vitest';
import { FILTERS, forFramings } from '../support/cases.js';
import { displayed, makeFrame, runThrough } from '../support/frames.js';
import {
  borrowContext,
  borrowRotator,
  createPass,
  download,
  limitTextures,
  refuseWideScratch,
  upload,
  watch,
  watchLiveObjects,
} from '../support/gl.js';
import { asFloats, difference, flipped, noise, paint, pixelAt, premultiplied } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

const onGpu = (source, degrees, options) => rotate(source, degrees, { ...options, backend: 'webgl' });

function expectLikeReference(result, source, degrees, options) {
  const isExact = options.filter === 'nearest';
  const gap = difference(result, reference(source, degrees, options), { weighted: !isExact });
  expect(gap, `${degrees}° with ${JSON.stringify(options)}`).toBeLessThanOrEqual(isExact ? 0 : 1);
}

test.each(FILTERS)('a job, a Rotator and a RotationPass equal the CPU reference under %s, however framed', (filter) => {
  const gl = borrowContext();
  const [pass, rotator] = [createPass(gl), borrowRotator()];
  return forFramings(async ({ width, height }, degrees, framing) => {
    const source = noise(width, height);
    const options = { ...framing, filter, background: '#2468' };
    rotator.setSource(source);
    const { matrix, scale } = planRotation(source, degrees, options);
    expect(rotator.draw(degrees, options)).toMatchObject({ matrix, scale });
    const rendered = pass.render(upload(gl, source), degrees, options);
    expect(rendered.plan).toMatchObject({ matrix, scale });
    for (const result of [download(gl, rendered), await rotator.read(), await onGpu(source, degrees, options)]) {
      expectLikeReference(result, source, degrees, options);
    }
  }, 50);
});

test.each(['nearest', 'lanczos'])('scaled floats equal the CPU reference under %s', (filter) =>
  forFramings(async ({ width, height }, degrees, framing) => {
    const source = asFloats(noise(width, height, 255));
    const options = { ...framing, filter, background: 'red' };
    expect(difference(await onGpu(source, degrees, options), reference(source, degrees, options))).toBeLessThan(1e-3);
  }, 25),
);

test.each([
  ['sinc', 0.345],
  ['lanczos', 0.33],
  ['cubic', 0.08],
  ['lanczos', 1.3],
  ['nearest', 0.7],
])('%s at a scale of %d equals the CPU reference across tiles', async (filter, scale) => {
  // A strip reaches as far as a square does, with fewer pixels.
  const source = scale > 1 ? noise(1201, 200) : noise(Math.min(Math.round(1700 / scale), 5000) | 1, 400);
  const options = { filter, scale, flip: 'horizontal' };
  const gl = borrowContext();
  const rendered = download(gl, createPass(gl).render(upload(gl, source), -125, options));
  expectLikeReference(rendered, source, -125, options);
  expect(difference(await onGpu(source, -125, options), rendered)).toBe(0);
});

test.each([
  ['with small textures', (gl) => limitTextures(gl, 256)],
  ['that takes only 256 bits from a fragment', refuseWideScratch],
])('a device %s scales to the very same bytes', (_, restrict) => {
  const gl = borrowContext();
  const source = upload(gl, noise(250, 141));
  const render = (pass) => {
    const results = ['nearest', 'linear', 'sinc'].flatMap((filter) =>
      [0.15, 0.35, 0.8].map((scale) => download(gl, pass.render(source, -52, { filter, scale }))),
    );
    pass.dispose();
    return results;
  };
  const expected = render(createPass(gl));
  restrict(gl);
  expect(render(createPass(gl)).map((result, n) => difference(result, expected[n]))).toEqual(Array(9).fill(0));
});

test.each([
  ['nearest', 3],
  ['lanczos', 0.2],
  ['lanczos', 1.5],
])('%s at a scale of %d takes a premultiplied bottom-left sprite from an atlas, with no neighbour', (filter, scale) => {
  const gl = borrowContext();
  const picture = noise(61, 45);
  const sprite = flipped(premultiplied(picture));
  const atlas = paint(80, 60, (x, y) =>
    x > 5 && x < 66 && y > 3 && y < 48 ? pixelAt(sprite, x - 5, y - 3) : [255, 0, 0, 255],
  );
  const rect = { x: 5, y: 3, width: 61, height: 45 };
  const source = { ...upload(gl, atlas), origin: 'bottom-left', alpha: 'premultiplied', rect };
  const options = { filter, scale, flip: 'vertical' };
  const result = flipped(download(gl, createPass(gl).render(source, 110, options)));
  // The sprite and the expectation are each rounded once more than the reference is.
  expect(difference(result, premultiplied(reference(picture, 110, options)))).toBeLessThanOrEqual(
    filter === 'nearest' ? 0 : 2,
  );
});

test('half floats are halved and scaled too', () => {
  const gl = borrowContext();
  const floats = paint(90, 64, (x, y) => [x / 8 - 5, y / 16, -3, 1], Float32Array);
  const options = { scale: 0.2, size: 'crop' };
  const result = createPass(gl).render({ ...upload(gl, floats, gl.RGBA16F), format: 'rgba16f' }, 30, options);
  expect(difference(download(gl, result), reference(floats, 30, options))).toBeLessThan(0.05);
});

test.each(['nearest', 'sinc'])('a zoom with %s never compiles, allocates or waits after its first frame', (filter) => {
  const gl = borrowContext();
  const [pass, source, rotator] = [createPass(gl), upload(gl, noise(700, 500)), borrowRotator()];
  rotator.setSource(noise(700, 500));
  const size = { width: 90, height: 60 };
  rotator.draw(0, { filter, size, scale: 1 });
  pass.render(source, 0, { filter, size, scale: 1 });

  const allocating = 'compileShader createTexture createFramebuffer texImage2D texStorage2D texStorage3D'.split(' ');
  const costly = [...allocating, 'finish', 'readPixels', 'getError', 'checkFramebufferStatus'];
  const spies = costly.map(watch);
  for (let power = -10; power <= 10; power += 0.5) {
    rotator.draw(37 * power, { filter, scale: 2 ** power, size: power < 0 ? 'expand' : size });
    pass.render(source, 37 * power, { filter, scale: 2 ** power, size });
  }
  expect(costly.filter((_, index) => spies[index].mock.calls.length > 0)).toEqual([]);
});

/** The pixels in the viewports of the draws that `work` makes. */
function areaDrawnBy(work) {
  const viewports = watch('viewport');
  viewports.mockClear();
  work();
  return viewports.mock.calls.reduce((sum, [, , width, height]) => sum + width * height, 0);
}

test('a frame of a still picture draws what the view takes, whatever the picture', () => {
  const size = { width: 100, height: 80 };
  const [small, large] = [1, 8].map((factor) => {
    const rotator = borrowRotator();
    rotator.setSource(noise(250 * factor, 200 * factor));
    rotator.draw(5, { size, scale: 'cover' });
    return ['cover', 50].map((scale) => areaDrawnBy(() => rotator.draw(6, { size, scale })));
  });
  expect(large[0]).toBeLessThan(1.1 * small[0]);
  expect(large[1]).toBeLessThan(large[0]);
});

test('no halved copy is ever stale: after a new source, a flip, or a texture changed by its host', async () => {
  const [first, second] = [noise(201, 150), flipped(noise(201, 150))];
  const options = { scale: 0.15 };
  const rotator = borrowRotator();
  for (const source of [first, second, first]) {
    rotator.setSource(source);
    for (const framing of [options, { ...options, flip: 'horizontal' }, { scale: 0.05 }, options]) {
      rotator.draw(20, framing);
      expectLikeReference(await rotator.read(), source, 20, framing);
    }
  }

  const gl = borrowContext();
  const source = upload(gl, first);
  const countLive = watchLiveObjects();
  const pass = createPass(gl);
  pass.render(source, 20, options);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 201, 150, gl.RGBA, gl.UNSIGNED_BYTE, second.data);
  expectLikeReference(download(gl, pass.render(source, 20, options)), second, 20, options);
  pass.render(source, 20, { ...options, filter: 'nearest' });
  pass.dispose();
  expect(countLive()).toBe(0);
});

test('a stream levels and mirrors its frames, at their own size', async () => {
  const frame = makeFrame({ width: 64, height: 36 });
  const source = displayed(frame);
  const options = { scale: 'cover', flip: 'horizontal' };
  const results = [];
  await runThrough(new RotationStream(-3.5, { ...options, backend: 'webgl' }), [frame], (result) =>
    results.push(displayed(result)),
  );
  expectLikeReference(results[0], source, -3.5, { ...options, size: 'same' });
});

test('a Rotator takes within and focus, and within compiles nothing once it is prepared', async () => {
  const [source, rotator] = [noise(1203, 802), borrowRotator()];
  await rotator.prepare({ within: { width: 9 } });
  rotator.setSource(source);
  const links = watch('linkProgram');
  for (const width of [1000, 301, 37, 1]) rotator.draw(0, { within: { width } });
  expect(links).not.toHaveBeenCalled();
  for (const [degrees, options] of [
    [90, { within: { width: 1 } }],
    [7, { within: { height: 50 }, size: 'crop' }],
    [-7, { size: { width: 30, height: 40 }, scale: 'cover', focus: { x: 1100, y: 9 } }],
  ]) {
    rotator.draw(degrees, options);
    expectLikeReference(await rotator.read(), source, degrees, options);
  }
});

test.each(['nearest', 'lanczos'])(
  'a thumbnail by %s takes small textures, reports progress and can be stopped',
  async (filter) => {
    const source = noise(4200, 2800, 255);
    const options = { filter, scale: 'contain', size: { width: 120, height: 120 } };
    const allocations = watch('texImage2D');
    const fractions = [];
    const thumbnail = await onGpu(source, 12, { ...options, onProgress: (fraction) => fractions.push(fraction) });
    expectLikeReference(thumbnail, source, 12, options);
    expect(Math.max(...allocations.mock.calls.map(([, , , width, height]) => width * height))).toBeLessThanOrEqual(
      1024 ** 2,
    );
    expect([fractions.length > 20, fractions.at(-1), fractions.toSorted((a, b) => a - b)]).toEqual([
      true,
      1,
      fractions,
    ]);

    const controller = new AbortController();
    const onProgress = (fraction) => controller.abort(fraction);
    await expect(onGpu(source, 12, { ...options, onProgress, signal: controller.signal })).rejects.toBeLessThan(0.1);
  },
);

test('a sprite that zooms takes little scratch, and mixed formats do not allocate again', () => {
  const gl = borrowContext();
  const pass = createPass(gl);
  const sprite = noise(32, 32);
  const sources = [upload(gl, sprite), { ...upload(gl, asFloats(sprite), gl.RGBA16F), format: 'rgba16f' }];
  const drawBoth = () => sources.forEach((source) => pass.renderTo(null, source, 30, { size: 'same', scale: 0.2 }));
  const [layered, flat] = ['texStorage3D', 'texImage2D'].map(watch);
  drawBoth();
  const texels = layered.mock.calls.map(([, , , width, height, layers]) => width * height * layers);
  expect(texels.length).toBeGreaterThan(0);
  expect(Math.max(...texels)).toBeLessThan(100_000);
  flat.mockClear();
  drawBoth();
  expect(flat).not.toHaveBeenCalled();
});
