import sharp from 'sharp';
import { findTilt, rotate, rotateToBlob } from 'shear-rotate';
import { deskewAll } from 'virtual:recipes/4';
import { describe, expect, test } from 'vitest';
import { cameraExif } from '../support/camera-tags.js';
import { refusal } from '../support/cases.js';
import { BLANKS, drawPage, PAGES, randomOf } from '../support/pages.js';
import { paint, raster } from '../support/pictures.js';
import { chunksOf, pngOf } from '../support/png-files.js';

const proseAt = (degrees, look) => drawPage(PAGES.prose[0](randomOf(1)), degrees, look);
const near = (degrees) => ({
  degrees: expect.closeTo(degrees, 1),
  confidence: expect.toSatisfy((value) => value > 0.5 && value <= 1),
});
const UNSURE = { degrees: 0, confidence: expect.toSatisfy((value) => value >= 0 && value < 0.5) };

test.each(Object.keys(PAGES))('the tilt of %s is found to 0.05°, and a level one is exactly 0', async (kind) => {
  const [body, look] = PAGES[kind];
  for (const [seed, degrees] of [0, 0.1, -18.6, 2.73].entries()) {
    const tilt = await findTilt(await drawPage(body(randomOf(30 + seed)), degrees, look));
    expect(tilt).toEqual(degrees === 0 ? { ...near(0), degrees: 0 } : near(degrees));
  }
});

test("print counts before its sheet's edge, which counts where there is no print", async () => {
  const surround =
    '<rect transform="rotate(4 500 700)" x="-100" y="-100" width="1200" height="1600" fill="none" stroke="#000" stroke-width="400"/>';
  const sheetWith = (body, degrees) => drawPage(body, degrees, { frame: surround });
  for (const degrees of [3.5, -1])
    expect(await findTilt(await sheetWith(PAGES['three lines'][0](randomOf(1)), degrees))).toEqual(near(degrees));
  expect(await findTilt(await sheetWith('', 0))).toEqual(near(4));
});

describe('it does not guess', () => {
  test.each(Object.keys(BLANKS))('at %s', async (kind) =>
    expect(await findTilt(await drawPage('', 0, BLANKS[kind]))).toEqual(UNSURE),
  );

  test.each([2, 5, 300])('at %d specks', async (length) => {
    const random = randomOf(length);
    const specks = Array.from(
      { length },
      () => `<circle fill="#000" cx="${1000 * random()}" cy="${1400 * random()}" r="${1 + 4 * random()}"/>`,
    );
    expect(await findTilt(await drawPage(specks.join(''), 0))).toEqual(UNSURE);
  });

  test.each([
    [900, 700],
    [1, 1],
    [2, 600],
    [65_535, 3],
  ])('at noise of %d×%d', async (width, height) =>
    expect(await findTilt(raster(width, height, 3, Uint8Array))).toEqual(UNSURE),
  );

  test('at a picture of curves', async () => {
    const swirl = (x, y) =>
      128 + 100 * Math.sin(Math.hypot(x - 200, y - 150) / 9 + 3 * Math.sin(x / 50) * Math.cos(y / 70));
    expect(await findTilt(paint(600, 400, (x, y) => [swirl(x, y), 90, 40, 255]))).toEqual(UNSURE);
  });

  test('past maxDegrees, but finds the same page within a wider range', async () => {
    for (const [degrees, maxDegrees] of [[-20.3], [44], [5.2, 5]]) {
      const page = await proseAt(degrees);
      expect([await findTilt(page, { maxDegrees }), await findTilt(page, { maxDegrees: 45 })]).toEqual([
        UNSURE,
        near(degrees),
      ]);
    }
  });
});

describe('it takes', async () => {
  const page = await proseAt(-3.3);
  const mapped = (Data, channels, pixelOf) => {
    const data = new Data(channels * page.data.length);
    page.data.forEach((level, i) => data.set(pixelOf(level, i), channels * i));
    return { ...page, channels, data };
  };

  test.each([
    ['12 bits in 16', Uint16Array, 1, (level) => [16 * level]],
    ['small floats with missing data', Float32Array, 1, (level, i) => [i % 997 ? level / 1e6 : NaN]],
    [
      'ink on transparency that hides level stripes',
      Uint8Array,
      2,
      (level, i) => (level < 200 ? [0, 255 - level] : [i % 20_000 < 9000 ? 0 : 255, 0]),
    ],
    ['white ink on transparency', Uint8Array, 4, (level) => [255, 255, 255, level < 200 ? 255 - level : 0]],
  ])('%s', async (_, ...form) => expect(await findTilt(mapped(...form))).toEqual(near(-3.3)));

  test('a large scan of 1 bit', async () => {
    const { data, ...raw } = await proseAt(0.4, { zoom: 3 });
    const png = await sharp(data, { raw }).threshold().png({ palette: true, colours: 2, effort: 1 }).toBuffer();
    expect(await findTilt(new Blob([png]))).toEqual(near(0.4));
  });

  test('a file, as its orientation shows it', async () => {
    const mirrored = pngOf((await chunksOf(await rotateToBlob(page, 0))).toSpliced(1, 0, ['eXIf', cameraExif(2)]));
    expect(await findTilt(mirrored)).toEqual(near(3.3));
  });
});

test('it yields, and an abort stops it', async () => {
  const [page, controller] = [await proseAt(2), new AbortController()];
  setTimeout(() => controller.abort('stop'));
  await expect(findTilt(page, { signal: controller.signal })).rejects.toBe('stop');
});

test('bad input is refused by name', async () => {
  for (const maxDegrees of [0, 46, NaN, '5'])
    await expect(findTilt(raster(2, 2, 1, Uint8Array), { maxDegrees })).rejects.toEqual(
      refusal('invalid-option', 'maxDegrees'),
    );
  await expect(findTilt(raster(2, 2, 1, Uint8Array), { filter: 'cubic' })).rejects.toEqual(
    refusal('invalid-option', 'filter'),
  );
  await expect(findTilt('scan.png')).rejects.toEqual(refusal('invalid-source'));
});

test("the manual's batch levels a tilted scan, and leaves a level and a blank one untouched", async () => {
  const pages = [await proseAt(2.5), await proseAt(0), await drawPage('', 0)];
  const scans = await Promise.all(pages.map((page) => rotateToBlob(page, 0)));
  const results = await deskewAll(scans, { findTilt, rotateToBlob });
  expect(results.map((result, n) => result === scans[n])).toEqual([false, true, true]);
  expect([await findTilt(results[0]), (await rotate(results[0], 0)).width]).toEqual([near(0), 1000]);
});
