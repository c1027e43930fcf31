import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { expect, test } from 'vitest';
import { rotatePixels } from '../../src/index.ts';
import { textOf, useDemo, waitForText } from '../support/demo.js';
import { difference, noise } from '../support/pictures.js';

const { open, chooseFile, folder } = useDemo(['index.html', 'how.html', 'compare.html']);

const angleOf = (page) => page.$eval('#degrees', (field) => field.valueAsNumber);
const enter = (page, selector, value) =>
  page.$eval(
    selector,
    (input, text) => Object.assign(input, { value: text }).dispatchEvent(new Event('input', { bubbles: true })),
    value,
  );

async function saved(page, button, name) {
  await page.click(button);
  await expect.poll(() => existsSync(join(folder, name)), { timeout: 60_000 }).toBe(true);
  return readFileSync(join(folder, name));
}

test('a dropped photo turns live under the slider, and its name is shown as text', async () => {
  const page = await open('index.html');
  const photo = noise(40, 30, 255);
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], '<b>photo.png'));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    [...encode(photo)],
  );
  await waitForText(page, '#name', '<b>photo.png');
  await enter(page, '#angle', '30');
  await waitForText(page, '#factors', '0.5000');
  const shown = decode(Buffer.from(await page.$eval('#view', (view) => view.toDataURL().split(',')[1]), 'base64'));
  expect(difference(shown, rotatePixels(photo, 30), { weighted: true })).toBeLessThanOrEqual(2);
});

test('a photo too large to draw live is previewed smaller and saved whole', async () => {
  const page = await open('index.html');
  const photo = noise(3000, 20);
  await chooseFile(page, 'strip.png', encode(photo));
  await waitForText(page, '#output', 'previewed smaller');
  await page.select('#filter', 'nearest');
  await enter(page, '#degrees', '1.5');
  expect(
    difference(decode(await saved(page, '#png', 'strip-rotated.png')), rotatePixels(photo, 1.5, { filter: 'nearest' })),
  ).toBe(0);
  expect([...(await saved(page, '#jpeg', 'strip-rotated.jpeg')).subarray(0, 2)]).toEqual([0xff, 0xd8]);
});

test('keys, dragging and a drawn horizon turn the picture', async () => {
  const page = await open('index.html', (blank) => blank.setViewport({ width: 1200, height: 900 }));
  await waitForText(page, '#name', 'Scene');
  await page.focus('#stage');
  await page.keyboard.press('ArrowRight');
  expect(await angleOf(page)).toBe(13);

  const { x, y, width, height } = await (await page.$('#stage')).boundingBox();
  const drag = async (from, to) => {
    await page.mouse.move(x + width / 2 + from[0], y + height / 2 + from[1]);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + to[0], y + height / 2 + to[1]);
    await page.mouse.up();
  };
  await drag([100, 0], [100, 100]);
  expect(Math.abs((await angleOf(page)) - 58)).toBeLessThan(1);
  await page.click('#level');
  await drag([100, 100], [0, 0]);
  expect(Math.abs((await angleOf(page)) - 13)).toBeLessThan(1);
});

test('a file that is no image is explained in the page', async () => {
  const page = await open('index.html');
  await waitForText(page, '#name', 'Scene');
  await chooseFile(page, 'notes.png', 'no picture');
  await waitForText(page, '#problem', 'notes.png');
  expect(await textOf(page, '#problem')).toContain('cannot decode');
});

test("How it works follows the unit square's corners through each step", async () => {
  const page = await open('how.html');
  await enter(page, '#angle', '45');
  expect(await textOf(page, 'figure:nth-child(4)')).toContain('B (0.707, 0.707)');
  expect(await textOf(page, 'figure:nth-child(5)')).toContain('C (0.707, 1.414)');
});

test('Compare measures ours sharper than Canvas 2D, and losing no pixel', async () => {
  const page = await open('compare.html');
  await waitForText(page, '#turns', 'dB');
  const [ours, theirs] = (await textOf(page, '#turns')).match(/[\d.]+(?= dB)/g).map(Number);
  expect(ours).toBeGreaterThan(theirs + 5);
  await waitForText(page, '#sprite', 'lost');
  expect((await textOf(page, '#sprite')).match(/\d+(?= of)/g).map((lost) => lost > 0)).toEqual([false, true]);
});

test.each(['index.html', 'how.html', 'compare.html'])('%s fits a phone', async (name) => {
  const page = await open(name, (blank) => blank.setViewport({ width: 360, height: 740 }));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});

test('a pasted image opens, zooms to real pixels, and its save can be cancelled', async () => {
  const page = await open('index.html');
  await waitForText(page, '#name', 'Scene');
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(1500, 200);
    canvas.getContext('2d').fillRect(0, 0, 9, 9);
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File([await canvas.convertToBlob()], 'pasted.png'));
    dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
  });
  await waitForText(page, '#name', 'pasted.png');
  await page.click('#zoom');
  await page.waitForSelector('.real-pixels');
  expect(await page.$eval('#view', (view) => view.clientWidth - view.width)).toBe(0);

  await page.evaluate(() => ['png', 'cancel'].forEach((id) => document.getElementById(id).click()));
  await page.waitForSelector('#saving[hidden]');
  await saved(page, '#jpeg', 'pasted-rotated.jpeg');
  expect([existsSync(join(folder, 'pasted-rotated.png')), await textOf(page, '#problem')]).toEqual([false, '']);
});
