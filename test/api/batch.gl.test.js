import { describe, expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import {
  borrowContext,
  borrowRotator,
  callsOf,
  createContext,
  createPass,
  download,
  framebufferOf,
  isQuery,
  loseContext,
  upload,
  watch,
} from '../support/gl.js';
import { difference, flipped, noise, paint, pixelAt } from '../support/pictures.js';
import { reference } from '../support/reference.js';

const sprite = noise(32, 32);
const CELL = { width: 47, height: 46 };
const cellAt = (atlas, { x: left, y: top }) =>
  paint(CELL.width, CELL.height, (x, y) => pixelAt(atlas, left + x, top + y));

function setUp(gl = createContext()) {
  const atlas = upload(gl, noise(1000, 500));
  return { gl, atlas, target: framebufferOf(gl, atlas), pass: createPass(gl), source: upload(gl, sprite) };
}

test.each(['nearest', 'lanczos'])(
  '200 sprites by %s take 50 calls each and 60 queries in all, and leave their neighbours alone',
  (filter) => {
    const { gl, atlas, target, pass, source } = setUp();
    const options = { filter, size: CELL, background: '#2468' };
    const cells = Array.from({ length: 200 }, (_, n) => ({
      degrees: 1.8 * n,
      at: { x: 1 + 49 * (n % 20), y: 2 + 49 * Math.floor(n / 20) },
    }));
    pass.render(source, 1, options);
    const calls = callsOf(gl, () =>
      pass.batch(() => cells.forEach(({ degrees, at }) => pass.renderTo(target, source, degrees, { ...options, at }))),
    );
    expect(calls.length / 200).toBeLessThanOrEqual(50);
    expect(calls.filter(isQuery).length).toBeLessThanOrEqual(60);

    const sheet = download(gl, atlas);
    const gaps = cells.map(({ degrees, at }) =>
      difference(cellAt(sheet, at), reference(sprite, degrees, options), { weighted: filter !== 'nearest' }),
    );
    expect(Math.max(...gaps)).toBeLessThanOrEqual(filter === 'nearest' ? 0 : 1);
    const before = noise(1000, 500);
    const isInCell = (x, y) =>
      x > 1 && x < 980 && y > 2 && y < 490 && (x - 1) % 49 < CELL.width && (y - 2) % 49 < CELL.height;
    expect(
      difference(
        sheet,
        paint(1000, 500, (x, y) => pixelAt(isInCell(x, y) ? sheet : before, x, y)),
      ),
    ).toBe(0);
  },
);

test.each(['nearest', 'sinc'])(
  'at counts texels for a bottom-left source too, and may overhang the target, under %s',
  (filter) => {
    const { gl, atlas, target, pass } = setUp();
    const source = { ...upload(gl, flipped(sprite)), origin: 'bottom-left' };
    const options = { filter, size: CELL };
    const expected = flipped(reference(sprite, -110, options));
    for (const at of [
      { x: 300, y: 77 },
      { x: -20, y: -9 },
    ])
      pass.renderTo(target, source, -110, { ...options, at });
    const sheet = download(gl, atlas);
    expect(difference(cellAt(sheet, { x: 300, y: 77 }), expected, { weighted: true })).toBeLessThanOrEqual(1);
    const corner = (picture, left, top) => paint(27, 37, (x, y) => pixelAt(picture, left + x, top + y));
    expect(difference(corner(sheet, 0, 0), corner(expected, 20, 9), { weighted: true })).toBeLessThanOrEqual(1);
    expect(() => pass.renderTo(target, source, 1, { at: { x: 0.5, y: 0 } })).toThrow(
      refusal('invalid-option', 'whole texels'),
    );
    expect(() => pass.render(source, 1, { at: { x: 0, y: 0 } })).toThrow(refusal('invalid-option', '"at"'));
  },
);

test("batches nest, also those of two passes, give back what work returns, and restore the host's state when it throws", () => {
  const { gl, atlas, target, pass, source } = setUp();
  const other = createPass(gl);
  gl.enable(gl.BLEND);
  gl.viewport(1, 2, 3, 4);
  const state = () => [
    gl.isEnabled(gl.BLEND),
    [...gl.getParameter(gl.VIEWPORT)],
    gl.getParameter(gl.CURRENT_PROGRAM),
    gl.getParameter(gl.ACTIVE_TEXTURE),
  ];
  const before = state();
  const jobs = [
    [pass, 'cubic'],
    [other, 'sinc'],
    [pass, 'cubic'],
    [other, 'sinc'],
    [pass, 'cubic'],
  ];
  const draw = (n) =>
    jobs[n][0].renderTo(target, source, 20, { filter: jobs[n][1], size: CELL, at: { x: 50 * n, y: 0 } });
  const plan = pass.batch(() => (draw(0), other.batch(() => (draw(1), pass.batch(() => draw(2)), draw(3))), draw(4)));
  expect([plan.width, state()]).toEqual([47, before]);
  const sheet = download(gl, atlas);
  jobs.forEach(([, filter], n) =>
    expect(
      difference(cellAt(sheet, { x: 50 * n, y: 0 }), reference(sprite, 20, { filter, size: CELL }), { weighted: true }),
    ).toBeLessThanOrEqual(1),
  );

  expect(() => pass.batch(() => (draw(0), pass.batch(() => pass.render(source, NaN))))).toThrow(
    refusal('invalid-angle'),
  );
  expect(state()).toEqual(before);
  expect(() => pass.batch()).toThrow(refusal('invalid-option', 'work'));
  // What a batch has learnt ends with it.
  gl.deleteTexture(source.texture);
  expect(() => pass.batch(() => draw(0))).toThrow(refusal('invalid-source'));
});

describe.each([
  { filter: 'nearest' },
  { filter: 'sinc' },
  { filter: 'nearest', scale: 2 },
  { size: CELL, scale: 'contain' },
])('after prepare with %j', (options) => {
  const frames = [0, 30, 90, -135].flatMap((degrees) =>
    (options.scale ? [1, 0.2, 3] : [undefined]).map((scale) => [degrees, { ...options, scale }]),
  );

  test.each(['rgba8', 'srgb8'])('a pass links no program for %s, at any angle or target', async (format) => {
    const { gl, target, pass } = setUp(borrowContext());
    const source = { ...upload(gl, sprite, format === 'srgb8' ? gl.SRGB8_ALPHA8 : gl.RGBA8), format };
    const [links, statuses] = [watch('linkProgram'), watch('getProgramParameter')];
    // A pass would ask about a program that an earlier test has left in use.
    gl.useProgram(null);
    const prepared = pass.prepare(source, options);
    expect([links.mock.calls.length > 0, statuses.mock.calls.length]).toEqual([true, 0]);
    await prepared;
    links.mockClear();
    statuses.mockClear();
    for (const frame of frames) {
      pass.render(source, ...frame);
      for (const framebuffer of [target, null]) pass.renderTo(framebuffer, source, ...frame);
    }
    expect([links.mock.calls.length, statuses.mock.calls.length]).toEqual([0, 0]);
  });

  test.each([true, false])(
    'a Rotator links none and reads nothing back, when it had a source: %s',
    async (hasSource) => {
      const rotator = borrowRotator();
      if (hasSource) rotator.setSource(sprite);
      await rotator.prepare(options);
      rotator.setSource(sprite);
      const spies = [watch('linkProgram'), watch('readPixels')];
      for (const frame of frames) rotator.draw(...frame);
      expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
    },
  );
});

test('prepare rejects bad options, a loss and a disposal', async () => {
  const { gl, pass, source } = setUp();
  await expect(pass.prepare(source, { filter: 'best' })).rejects.toEqual(refusal('invalid-option', 'best'));
  const rotator = borrowRotator();
  const disposed = rotator.prepare();
  rotator.dispose();
  await expect(disposed).rejects.toEqual(refusal('disposed'));
  const lost = pass.prepare(source).catch((error) => error);
  await loseContext(gl);
  expect(await lost).toEqual(refusal('context-lost'));
});
