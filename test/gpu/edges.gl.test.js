import { rotate, RotationStream } from 'shear-rotate';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { WIDE_VIEWS } from '../suites/edges.suite.js';
import { displayed, makeFrame, runThrough } from '../support/frames.js';
import { borrowContext, borrowRotator, createPass, download, upload, watch } from '../support/gl.js';
import { asFloats, difference, flipped, noise, paint, pixelAt } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

test.each([
  [{ edges: 'mirror', filter: 'nearest' }],
  [{ edges: 'mirror', filter: 'finest' }],
  [{ edges: 'clamp' }],
  [{ fillValue: 255, filter: 'cubic' }],
])(
  "with %j, a job and a Rotator equal the CPU reference, and so does a pass that stays inside an atlas's rect",
  async (given) => {
    const gl = borrowContext();
    const [pass, rotator] = [createPass(gl), borrowRotator()];
    await rotator.prepare(given);
    for (const [[width, height], degrees, framing] of WIDE_VIEWS) {
      const [source, options] = [noise(width, height, 255), { ...framing, ...given }];
      const rect = { x: 5, y: 3, width, height };
      const isInside = (x, y) => x > 5 && y > 3 && x < 5 + width && y < 3 + height;
      const atlas = paint(width + 9, height + 7, (x, y) =>
        isInside(x, y) ? pixelAt(source, x - 5, height + 3 - y) : [255, 0, 255, 0],
      );
      rotator.setSource(source);
      rotator.draw(degrees, options);
      const rendered = pass.render({ ...upload(gl, atlas), rect, origin: 'bottom-left' }, degrees, options);
      const expected = reference(source, degrees, options);
      const job = await rotate(source, degrees, { ...options, backend: 'webgl' });
      for (const result of [job, await rotator.read(), flipped(download(gl, rendered))])
        expect(difference(result, expected), `${degrees}°`).toBeLessThanOrEqual(given.filter === 'nearest' ? 0 : 1);
    }
  },
);

test('a mirrored or clamped animation allocates only in its first frame', () => {
  for (const edges of ['mirror', 'clamp']) {
    const rotator = borrowRotator();
    rotator.setSource(noise(90, 60));
    const draw = (degrees, scale) => rotator.draw(degrees, { edges, scale, size: 'same', filter: 'finest' });
    draw(0, 1);
    const spies = ['texStorage3D', 'texImage2D', 'linkProgram'].map(watch);
    for (const [degrees, scale] of [
      [45, 1],
      [0, 0.7],
      [-30, 0.35],
      [10, 0.05],
      [100, 4],
    ])
      draw(degrees, scale);
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0, 0]);
    spies.forEach((spy) => spy.mockRestore());
  }
});

test('a mirror image keeps the glow of premultiplied bytes', () => {
  const gl = borrowContext();
  const glowing = paint(40, 40, (x) => (x > 10 && x < 30 ? [200, 100, 0, 0] : [0, 0, 0, 0]));
  const options = { edges: 'mirror', size: { width: 4, height: 4 }, center: { x: -20, y: 20 } };
  const rendered = createPass(gl).render({ ...upload(gl, glowing), alpha: 'premultiplied' }, 10, options);
  expect(pixelAt(download(gl, rendered), 2, 2)).toEqual([200, 100, 0, 0]);
});

test("a fillValue is in a texture's own terms", () => {
  const gl = borrowContext();
  const [pass, source] = [createPass(gl), noise(20, 20, 255)];
  const corner = (texture, options) => pixelAt(download(gl, pass.render(texture, 40, options)), 0, 0);
  const halves = { ...upload(gl, asFloats(source), gl.RGBA16F), format: 'rgba16f' };
  for (const filter of ['nearest', 'lanczos']) {
    expect(corner({ ...upload(gl, source), alpha: 'premultiplied' }, { filter, fillValue: 7 })).toEqual([7, 7, 7, 7]);
    expect(corner(halves, { filter, fillValue: -512 })).toEqual([-512, -512, -512, -512]);
  }
  for (const fillValue of [65_536, -9999])
    expect(() => corner(halves, { fillValue })).toThrow(refusal('invalid-option', '16-bit float'));
});

test('a hard outline that runs through the centres of pixels is cut as on the CPU', async () => {
  const [rotator, source] = [borrowRotator(), noise(40, 30, 255)];
  const options = { fillValue: 3, size: { width: 60, height: 60 } };
  rotator.setSource(source);
  for (const matrix of [
    [1, 0, 1, 1, 0, 0],
    [1, 0, 0.5, 1, 0, 0.5],
    [1, 0, 0, 1, 4.5, 2.5],
  ]) {
    rotator.draw(matrix, options);
    expect(difference(await rotator.read(), reference(source, matrix, options))).toBeLessThanOrEqual(1);
  }
});

test('a RotationStream mirrors its corners', async () => {
  const expected = reference(displayed(makeFrame()), 20, { size: 'same', edges: 'mirror' });
  const gaps = [];
  await runThrough(new RotationStream(20, { edges: 'mirror', backend: 'webgl' }), [makeFrame()], (frame) =>
    gaps.push(difference(displayed(frame), expected)),
  );
  expect(gaps.map((gap) => gap <= 2)).toEqual([true]);
});
