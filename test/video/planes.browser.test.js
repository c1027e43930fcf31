import { planRotation, rotateFrame, rotatePixels } from 'shear-rotate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FILTERS, forFramings, refusal } from '../support/cases.js';
import { displayed } from '../support/frames.js';
import { difference, paint, pixelAt } from '../support/pictures.js';
import { closedLater, formatsHere, mostOf, planarFrame, planesOf } from '../support/planes.js';

const FORMATS = formatsHere([
  'NV12',
  ...['I420', 'I422', 'I444'].flatMap((name) => ['', 'A', 'P10', 'P12', 'AP10'].map((rest) => name + rest)),
]);
const HLG = { primaries: 'bt2020', transfer: 'hlg', matrix: 'bt2020-ncl', fullRange: false };
const BT_709 = { primaries: 'bt709', transfer: 'bt709', matrix: 'bt709', fullRange: false };

const turn = async (...args) => closedLater(await rotateFrame(...args));
const turnedPlanes = async (...args) => planesOf(await turn(...args));
const samplesOf = (planes) => planes.map(({ data }) => [...data]);
const speckled = (format, width, height, init) =>
  planarFrame(
    format,
    width,
    height,
    (n, x, y) => Math.abs(Math.imul(7919 * x * y + 31 * x + n, 40_503) >> 5) % (mostOf(format) + 1),
    init,
  );

/** As shares of full. A quarter of a pixel moves these by up to 2 levels in 255. Alpha is opaque. */
const wave = (plane, x, y) =>
  [0.5 + 0.2 * Math.cos(x / 9) + 0.2 * Math.cos(y / 9), 0.5 + 0.3 * Math.sin(x / 9), 0.5 + 0.3 * Math.sin(y / 9), 1][
    plane
  ];
const wavy = (format, width, height, init) =>
  planarFrame(format, width, height, (...at) => mostOf(format) * wave(...at), init);

/** The largest error in levels of 255, among samples that come from well inside the picture. */
async function errorOf(frame, source, toSource) {
  const errors = (await planesOf(frame)).flatMap(({ width, data, stepX, stepY }, plane) =>
    Array.from(data, (sample, i) => {
      const { x, y } = toSource({ x: ((i % width) + 0.5) * stepX, y: (Math.floor(i / width) + 0.5) * stepY });
      const isInside = Math.min(x, y, source.width - x, source.height - y) > 7;
      return isInside ? 255 * Math.abs(sample / mostOf(frame.format) - wave(plane, x, y)) : [];
    }).flat(),
  );
  return errors.length > 0 ? errors.reduce((a, b) => Math.max(a, b)) : undefined;
}

describe.each(FORMATS)('a frame in %s', (format) => {
  test('keeps its format, tags and times, and stays open', async () => {
    const frame = speckled(format, 16, 12, { colorSpace: HLG, timestamp: 5, duration: 7 });
    const turned = await turn(frame, 10);
    expect(turned).toMatchObject({
      format: format === 'NV12' ? 'I420' : format,
      displayWidth: 16,
      displayHeight: 12,
      timestamp: 5,
      duration: 7,
    });
    expect([turned.colorSpace.toJSON(), frame.codedWidth]).toEqual([HLG, 16]);
  });

  test('is copied exactly by a flip and by quarter turns', async () => {
    const [frame, planar] = [speckled(format, 18, 12), speckled(format.replace('NV12', 'I420'), 18, 12)];
    const cases = [[0, 'horizontal'], [180], ...(format.startsWith('I422') ? [] : [[90], [-90, 'vertical']])];
    for (const [degrees, flip] of cases) {
      const expected = (await planesOf(planar)).map((plane) => rotatePixels(plane, degrees, { flip }));
      expect(samplesOf(await turnedPlanes(frame, degrees, { flip, size: 'expand' }))).toEqual(samplesOf(expected));
    }
  });

  test('has every plane where the plan says, by an angle or a matrix', async () => {
    const size = { width: 60, height: 44 };
    const frame = wavy(format, 60, 44);
    for (const [degrees, options] of [
      [3, { size: 'same', scale: 'cover' }],
      [90, { size: 'same' }],
      [-125, { size: 'expand', scale: 0.8 }],
      [[1.2, 0.2, -0.3, -0.9, 9, 40], { size: 'same' }],
    ]) {
      const plan = planRotation(size, degrees, options);
      expect(await errorOf(await turn(frame, degrees, options), size, plan.toSource)).toBeLessThan(2);
    }
  });

  test('holds its overshoot within its depth', async () => {
    const most = mostOf(format);
    const frame = planarFrame(format, 32, 32, (plane, x) => (plane === 3 || x > 16 ? most : 0));
    for (const { data, width } of (await turnedPlanes(frame, 3, { edges: 'clamp' })).slice(0, 3)) {
      const side = (isRight) => data.filter((_, i) => (isRight ? i % width > 0.6 * width : i % width < 0.35 * width));
      expect([Math.max(...data), Math.min(...side(true)) > 0.8 * most, Math.max(...side(false)) < 0.2 * most]).toEqual([
        most,
        true,
        true,
      ]);
    }
  });
});

test('every framing lands where its plan says, in a size that is rounded down', () =>
  forFramings(async (small, degrees, options) => {
    const size = { width: 2 * small.width, height: 2 * small.height };
    const plan = planRotation(size, degrees, options);
    const turned = await turn(wavy('I420', size.width, size.height), degrees, options);
    expect([turned.displayWidth, turned.displayHeight]).toEqual(
      [plan.width, plan.height].map((side) => Math.max(side & ~1, 2)),
    );
    if (plan.scale > 0.7) expect((await errorOf(turned, size, plan.toSource)) ?? 0).toBeLessThan(2.5);
  }, 40));

test.each(FILTERS)('%s gives the luma that a raster gets', async (filter) => {
  const frame = speckled('I420', 48, 36);
  const options = { filter, size: 'same', edges: 'mirror' };
  const expected = rotatePixels((await planesOf(frame))[0], 20, options);
  expect(difference((await turnedPlanes(frame, 20, options))[0], expected)).toBe(0);
});

test('a visible rectangle, odd sides, and pixels that are not square are taken as displayed', async () => {
  const padded = planarFrame('I420', 80, 60, (plane, x, y) => (x < 6 || y < 4 ? 0 : 255 * wave(plane, x - 6, y - 4)));
  const size = { width: 61, height: 45 };
  for (const [degrees, stretch] of [
    [0, 1],
    [90, 1],
    [7, 1],
    [7, 2],
  ]) {
    const shown = { width: stretch * size.width, height: size.height };
    const init = { visibleRect: { x: 6, y: 4, ...size }, displayWidth: shown.width, displayHeight: shown.height };
    const turned = await turn(closedLater(new VideoFrame(padded, init)), degrees);
    const toStored = ({ x, y }) => ({ x: x / stretch, y });
    const plan = planRotation(shown, degrees, { size: 'same' });
    expect([turned.displayWidth, turned.displayHeight]).toEqual([shown.width & ~1, 44]);
    expect(await errorOf(turned, size, (point) => toStored(plan.toSource(point)))).toBeLessThan(2);
  }
});

test.each([
  [90, false],
  [270, true],
  [180, true],
])("a frame's own rotation of %d° and flip of %s are applied", async (rotation, flip) => {
  const frame = planarFrame('I420', 16, 12, (plane, x, y) => (plane ? 128 : 16 + 4 * x + 12 * y), { rotation, flip });
  expect(difference(displayed(await turn(frame, 0)), displayed(frame))).toBeLessThanOrEqual(1);
});

test.each([
  ['I420', BT_709, undefined, [16, 128, 128]],
  ['I420', BT_709, 'red', [63, 102, 240]],
  ['I420', { ...BT_709, matrix: 'smpte170m' }, 'red', [81, 90, 240]],
  ['I420', { ...BT_709, matrix: 'bt470bg', fullRange: true }, [0, 0, 255, 255], [29, 255, 107]],
  ['I420', BT_709, 'rgb(255 255 255 / 0.2)', [60, 128, 128]],
  ['I420A', BT_709, undefined, [16, 128, 128, 0]],
  ['I420A', BT_709, 'white', [235, 128, 128, 255]],
  ...formatsHere(['I420P10']).map((format) => [format, HLG, 'red', [294, 387, 960]]),
])('in %s and %o, a background of %s is %o', async (format, colorSpace, background, expected) => {
  const planes = await turnedPlanes(speckled(format, 40, 40, { colorSpace }), 45, { background });
  expect(planes.map(({ data }) => data[0])).toEqual(expected);
});

test('what transparent pixels hide does not bleed, and no pixel is left green', async () => {
  const frame = planarFrame('I420A', 40, 40, (plane, x) => (x < 20 ? [200, 90, 170, 255] : [16, 240, 16, 0])[plane]);
  const [luma, cb, , alpha] = await turnedPlanes(frame, 10);
  expect(new Set(luma.data.filter((_, i) => alpha.data[i] > 64))).toEqual(new Set([200]));
  expect(new Set(cb.data)).toEqual(new Set([90, 128]));
});

describe('through RGB', () => {
  const COLORS = [
    [29, 200, 29, 255],
    [200, 29, 29, 255],
    [29, 29, 200, 255],
    [0, 0, 0, 0],
  ];
  const bars = (width) => {
    const { data } = paint(width, 9, (x) => COLORS[Math.floor((4 * x) / width)]);
    return closedLater(new VideoFrame(data, { format: 'RGBA', codedWidth: width, codedHeight: 9, timestamp: 3 }));
  };

  test('a frame becomes I420 in BT.709, on black', async () => {
    const turned = await turn(bars(65), 180);
    expect([turned.format, turned.colorSpace.toJSON(), turned.displayWidth, turned.timestamp]).toEqual([
      'I420',
      BT_709,
      64,
      3,
    ]);
    const planes = await planesOf(turned);
    const at = (x) => planes.map(({ data, stepX }) => data[x / stepX]);
    expect([56, 40, 24, 8].map(at)).toEqual([
      [146, 70, 60],
      [72, 111, 203],
      [52, 203, 121],
      [16, 128, 128],
    ]);
  });

  test('an enlarged pixel keeps its own colour', async () => {
    const [, cb] = await turnedPlanes(bars(4), 0, { scale: 2, size: 'expand', filter: 'nearest' });
    expect([...cb.data.slice(0, 4)]).toEqual([70, 111, 203, 128]);
  });

  test('a frame whose planes are refused still shows its picture', async () => {
    const frame = planarFrame('I420', 16, 12, (plane, x) => (plane ? 128 : 16 + 12 * x), {
      colorSpace: { ...BT_709, fullRange: true },
    });
    const copyTo = vi
      .spyOn(VideoFrame.prototype, 'copyTo')
      .mockRejectedValue(new DOMException('', 'NotSupportedError'));
    onTestFinished(() => copyTo.mockRestore());
    const turned = await turn(frame, 180);
    expect(turned.colorSpace.fullRange).toBe(false);
    expect(pixelAt(displayed(turned), 0, 0)[1]).toBeCloseTo(pixelAt(displayed(frame), 15, 0)[1], -0.8);
  });
});

test('calls that overlap keep apart, and their frames may be closed at once', async () => {
  const frames = [10, 20, 30].map((level) => planarFrame('I420', 32, 32, () => level));
  await turn(frames[0], 5);
  const results = frames.map((frame) => [turnedPlanes(frame, 5, { edges: 'clamp' }), frame.close()][0]);
  expect((await Promise.all(results)).map((planes) => new Set(samplesOf(planes).flat()))).toEqual(
    [10, 20, 30].map((level) => new Set([level])),
  );
});

test('bad input is refused by name', async () => {
  const frame = speckled('I420', 4, 4);
  for (const [options, name] of [
    [{ light: 'linear' }, 'light'],
    [{ fillValue: 0 }, 'fillValue'],
    [{ backend: 'cpu' }, 'backend'],
  ])
    await expect(rotateFrame(frame, 1, options)).rejects.toEqual(refusal('invalid-option', name));
  await expect(rotateFrame(frame, NaN)).rejects.toEqual(refusal('invalid-angle'));
  await expect(rotateFrame(new ImageData(2, 2), 1)).rejects.toEqual(refusal('invalid-source', 'VideoFrame'));
  frame.close();
  await expect(rotateFrame(frame, 1)).rejects.toEqual(refusal('invalid-source', 'closed'));
});
