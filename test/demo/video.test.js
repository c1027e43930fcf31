import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeAll, expect, test, vi } from 'vitest';
import { plugins, resolve } from '../../vite.config.ts';
import { textOf, useDemo, waitForText } from '../support/demo.js';

const { open, chooseFile, folder } = useDemo();
let helpers;

beforeAll(async () => {
  const lib = { entry: 'test/support/clips.js', formats: ['iife'], name: 'clips' };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    plugins,
    resolve,
    build: { lib, write: false },
  });
  helpers = output[0].code;
});

async function setControls(page, values) {
  await page.evaluate((entries) => {
    for (const [id, value] of entries)
      Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('input'));
  }, Object.entries(values));
}

/** Opens the page with `clips` in it, and with the sample paused, which is slow to draw in software. */
async function openPaused() {
  const page = await open('video.html');
  await page.$eval('#video', (video) => video.pause());
  await page.addScriptTag({ content: helpers });
  // The helpers' copy of Mediabunny shares no objects with the page's, which would log an error on seeing its mark.
  await page.evaluate(() => delete globalThis[Symbol.for('mediabunny loaded')]);
  return page;
}

async function openWithClip(name, ...shape) {
  const page = await openPaused();
  await chooseFile(page, name, await page.evaluate((args) => clips.makeClip(...args), shape));
  return page;
}

async function exportAndDecode(page, name, points) {
  await page.click('#export');
  await page.waitForSelector('#export:enabled');
  expect(await textOf(page, '#problem')).toBe('');
  const bytes = await vi.waitFor(() => [...readFileSync(join(folder, name))], 60_000);
  return page.evaluate((...args) => clips.inspectClip(...args), bytes, points);
}

test('the sample plays at once, with its frame rate and dropped frames', async () => {
  const page = await open('video.html');
  await page.waitForFunction(() => Number(document.getElementById('rate').textContent) > 0);
  expect(await textOf(page, '#dropped')).toMatch(/^\d+$/);
  await setControls(page, { angle: 90 });
  await waitForText(page, '#output', '360 × 640');
});

test('an export keeps frames, duration and audio, and is rotated to an even size', async () => {
  const page = await openWithClip('odd.webm', 95, 63, 10);
  await setControls(page, { angle: 90 });
  const { frames, duration, audio } = await exportAndDecode(page, 'odd-rotated.webm', [
    [32, 20],
    [32, 76],
  ]);
  expect(frames.map(({ timestamp }) => timestamp)).toEqual(
    Array.from({ length: 10 }, (_, i) => expect.closeTo(i / 10, 1)),
  );
  expect(duration).toBeCloseTo(1, 1);
  expect(audio).toEqual({ duration: expect.closeTo(1, 1), peak: expect.closeTo(0.5, 1) });
  expect(frames[5].size).toEqual([64, 96]);
  const [red, blue] = [
    [255, 0, 0],
    [0, 0, 255],
  ].map((color) => color.map((value) => expect.closeTo(value, -1.8)));
  expect(frames[5].colors).toEqual([red, blue]);
});

test.each(['zoom', 'mirror'])('an export can be flipped, and fill its corners by %s', async (way) => {
  const page = await openWithClip(`${way}.webm`, 96, 64, 10);
  await setControls(page, { angle: 20 });
  await page.select('#corners', way);
  await page.click('#flip');
  const corners = [
    [1, 1],
    [1, 62],
    [94, 1],
    [94, 62],
  ];
  const { frames } = await exportAndDecode(page, `${way}-rotated.webm`, corners);
  expect(frames[5].size).toEqual([96, 64]);
  const names = frames[5].colors.map(([red, , blue]) => (red > 200 ? 'red' : blue > 200 ? 'blue' : 'background'));
  expect(names).toEqual(['blue', 'blue', 'red', 'red']);
});

test('a spinning export turns with time, at a size that holds every angle', async () => {
  const page = await openWithClip('spin.webm', 80, 60, 10);
  await setControls(page, { angle: 0, spin: 360 });
  const { frames } = await exportAndDecode(page, 'spin-rotated.webm', [[30, 50]]);
  expect(Math.min(...frames[0].size)).toBeGreaterThanOrEqual(100);
  expect([0, 5].map((i) => frames[i].colors[0][0] > 128)).toEqual([true, false]);
});

test('a small file with no colour tags keeps its BT.601 colours', async () => {
  const page = await openPaused();
  const red = [81, 90, 240];
  await chooseFile(page, 'untagged.webm', await page.evaluate((yuv) => clips.makeFlatClip(64, 48, yuv), red));
  await setControls(page, { angle: 0 });
  const { frames } = await exportAndDecode(page, 'untagged-rotated.webm', [[32, 24]]);
  expect(frames[0].colors).toEqual([[255, 0, 0].map((value) => expect.closeTo(value, -1))]);
});

test('an export of HDR says so if the browser gives no planes', async () => {
  const page = await openPaused();
  const hlg = { primaries: 'bt2020', transfer: 'hlg', matrix: 'bt2020-ncl', fullRange: false };
  await chooseFile(
    page,
    'hlg.webm',
    await page.evaluate((tags) => clips.makeFlatClip(64, 48, [120, 128, 128], tags), hlg),
  );
  await exportAndDecode(page, 'hlg-rotated.webm', []);
  await page.evaluate(() => {
    VideoFrame.prototype.copyTo = () => Promise.reject(new DOMException('', 'NotSupportedError'));
  });
  await page.click('#export');
  await waitForText(page, '#problem', 'The export is not HDR');
});

test('a cancelled export saves nothing', async () => {
  const page = await openWithClip('long.webm', 64, 48, 100);
  await page.$eval('#progress', (progress) => {
    const cancelOnceStarted = () => progress.value > 0 && document.getElementById('cancel').click();
    new MutationObserver(cancelOnceStarted).observe(progress, { attributes: true });
  });
  await page.click('#export');
  await page.waitForSelector('#export:enabled');
  expect(await page.$eval('#progress', ({ value }) => value > 0 && value < 1)).toBe(true);
  expect(await textOf(page, '#problem')).toBe('');
  expect(existsSync(join(folder, 'long-rotated.webm'))).toBe(false);
});

test('the camera is rotated, and released when another source is chosen', async () => {
  const page = await open('video.html');
  await setControls(page, { angle: 90 });
  await page.click('#camera');
  await waitForText(page, '#output', '480 × 640');
  const stream = await page.evaluateHandle(() => document.getElementById('video').srcObject);
  await page.click('#clip');
  expect(await stream.evaluate(({ active }) => active)).toBe(false);
});

test('a refused camera gets a plain message', async () => {
  const page = await openPaused();
  await page.evaluate(() => {
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('Denied', 'NotAllowedError'));
  });
  await page.click('#camera');
  await waitForText(page, '#problem', 'The camera was refused');
});

test('an unplayable file gets a plain message, and cannot be exported', async () => {
  const page = await openPaused();
  await chooseFile(page, 'broken.mp4', Buffer.from('not a video'));
  await waitForText(page, '#problem', 'cannot play that file');
  expect(await page.$eval('#export', ({ disabled }) => disabled)).toBe(true);
});

test('RotationStream runs between a track processor and a track generator', async () => {
  const page = await openPaused();
  const size = await page.evaluate(async () => {
    const [track] = (await navigator.mediaDevices.getUserMedia({ video: { width: 160, height: 120 } })).getTracks();
    const generator = new MediaStreamTrackGenerator({ kind: 'video' });
    const rotation = new clips.RotationStream(90, { size: 'expand' });
    void new MediaStreamTrackProcessor({ track }).readable.pipeThrough(rotation).pipeTo(generator.writable);
    const video = Object.assign(document.createElement('video'), {
      muted: true,
      srcObject: new MediaStream([generator]),
    });
    await video.play();
    return [video.videoWidth, video.videoHeight];
  });
  expect(size).toEqual([120, 160]);
});
