import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { encode } from 'fast-png';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { rotatePixels } from '../../src/index.ts';
import { enter, textOf, useDemo, waitForText } from '../support/demo.js';
import { difference, noise, paint, pixelAt } from '../support/pictures.js';

const { open, chooseFile, folder } = useDemo();

const angleOf = (page) => page.$eval('#degrees', (field) => field.valueAsNumber);

async function saved(page, button, name) {
  await page.click(button);
  await expect.poll(() => existsSync(join(folder, name)), { timeout: 60_000 }).toBe(true);
  return readFileSync(join(folder, name));
}

/** A PNG of any colour type, as RGBA. */
async function decode(bytes) {
  const { data, info } = await sharp(bytes)
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { ...info, data };
}

/** What the canvas holds once the page has drawn what is due. */
async function shownOn(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  return decode(Buffer.from(await page.$eval('#view', (view) => view.toDataURL().split(',')[1]), 'base64'));
}

/** Each pixel's red and green say where in the photo it is. */
const map = paint(1000, 800, (x, y) => [x / 4, y / 4, 200, 255]);

async function openMap(name, viewport) {
  const page = await open('index.html', (blank) => blank.setViewport({ width: 900, height: 800, ...viewport }));
  await chooseFile(page, name, encode(map));
  await waitForText(page, '#name', name);
  const { x, y, width, height } = await (await page.$('#stage')).boundingBox();
  return { page, middle: { x: x + width / 2, y: y + height / 2 } };
}

/** The place in the map that shows at this offset from the view's middle. */
async function placeAt(page, x, y) {
  const shown = await shownOn(page);
  return pixelAt(shown, shown.width / 2 + x, shown.height / 2 + y).slice(0, 2);
}
const near = (place) => place.map((level) => expect.closeTo(level, -0.5));

test.each([1, 2])(
  'at a pixel ratio of %d, it saves at full resolution just what it shows, corners filled',
  async (deviceScaleFactor) => {
    const { page, middle } = await openMap(`map${deviceScaleFactor}.png`, { deviceScaleFactor });
    await enter(page, '#angle', '17');
    await page.select('#aspect', '16:9');
    await page.select('#flip', 'horizontal');
    expect(await angleOf(page)).toBe(-17);
    await enter(page, '#zoom', '0.5');
    // Far past the picture's corner.
    await page.mouse.move(middle.x - 200, middle.y - 200);
    await page.mouse.down();
    await page.mouse.move(middle.x + 400, middle.y + 300);
    await page.mouse.up();

    const shown = await shownOn(page);
    const { width } = await (await page.$('#view')).boundingBox();
    expect(shown.width).toBeCloseTo(width * deviceScaleFactor, 1);
    const file = await decode(await saved(page, '#png', `map${deviceScaleFactor}-rotated.png`));
    expect(await textOf(page, '#output')).toBe(`${file.width} × ${file.height}`);
    expect(file.width / file.height).toBeCloseTo(16 / 9, 1);
    expect(file.data.filter((value, i) => i % 4 === 3 && value < 255)).toHaveLength(0);
    // A level of red is four of the photo's own pixels, which run backwards and at 17°.
    expect(pixelAt(file, 0, 0)[0] - pixelAt(file, 400, 0)[0]).toBeCloseTo(100 * Math.cos((17 * Math.PI) / 180), -0.5);
    const reduced = rotatePixels(file, 0, { size: { width: shown.width, height: shown.height }, scale: 'cover' });
    expect(difference(shown, reduced)).toBeLessThanOrEqual(2);
  },
);

test('the wheel and a pinch zoom about their place, and a drag takes the picture along', async () => {
  const { page, middle } = await openMap('map.png', { hasTouch: true });
  const percent = async () => (await shownOn(page)) && parseInt(await textOf(page, '#scale'));
  const [place, atFirst] = [await placeAt(page, 80, -50), await percent()];
  await page.mouse.move(middle.x + 80, middle.y - 50);
  await page.mouse.wheel({ deltaY: -400 });
  await expect.poll(async () => (await percent()) / atFirst).toBeCloseTo(2, 1);
  expect(await placeAt(page, 80, -50)).toEqual(near(place));

  await page.mouse.down();
  await page.mouse.move(middle.x, middle.y);
  await page.mouse.up();
  expect(await placeAt(page, 0, 0)).toEqual(near(place));

  const fingers = [
    await page.touchscreen.touchStart(middle.x - 40, middle.y),
    await page.touchscreen.touchStart(middle.x + 40, middle.y),
  ];
  await fingers[0].move(middle.x - 80, middle.y);
  await fingers[1].move(middle.x + 80, middle.y);
  for (const finger of fingers) await finger.end();
  await expect.poll(async () => (await percent()) / atFirst).toBeCloseTo(4, 0.8);
  expect(await placeAt(page, 0, 0)).toEqual(near(place));
});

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
  await page.select('#corners', 'transparent');
  await page.click('summary');
  await page.click('#real');
  await enter(page, '#angle', '30');
  await waitForText(page, '#factors', '0.5000');
  const shown = await shownOn(page);
  expect(difference(shown, rotatePixels(photo, 30), { weighted: true })).toBeLessThanOrEqual(2);
});

test("a photo too large for the device's textures is shown, has real pixels, and is saved whole", async () => {
  const page = await open('index.html');
  const photo = noise(17_000, 100, 255);
  await chooseFile(page, 'strip.png', encode(photo));
  await waitForText(page, '#name', 'strip.png');
  await page.click('summary');
  expect(pixelAt(await shownOn(page), 9, 0)).toEqual([128, 128, 128, 255].map((level) => expect.closeTo(level, -1.5)));
  await page.click('#real');
  const close = await shownOn(page);
  const [left, top] = [Math.round((17_000 - close.width) / 2), Math.round((100 - close.height) / 2)];
  expect(
    difference(
      close,
      paint(close.width, close.height, (x, y) => pixelAt(photo, left + x, top + y)),
    ),
  ).toBe(0);

  await page.click('#real');
  await page.select('#corners', 'transparent');
  await page.select('#filter', 'nearest');
  await enter(page, '#degrees', '1.5');
  expect(
    difference(
      await decode(await saved(page, '#png', 'strip-rotated.png')),
      rotatePixels(photo, 1.5, { filter: 'nearest' }),
    ),
  ).toBe(0);
  expect([...(await saved(page, '#jpeg', 'strip-rotated.jpeg')).subarray(0, 2)]).toEqual([0xff, 0xd8]);
});

test('with mirrored corners it keeps the size, and saves with finest', async () => {
  const page = await open('index.html');
  const photo = noise(60, 40, 255);
  await chooseFile(page, 'small.png', encode(photo));
  await waitForText(page, '#name', 'small.png');
  await page.select('#corners', 'mirror');
  await enter(page, '#degrees', '7');
  const expected = rotatePixels(photo, 7, { size: 'same', edges: 'mirror', filter: 'finest' });
  expect(difference(await decode(await saved(page, '#png', 'small-rotated.png')), expected)).toBeLessThanOrEqual(1);
});

test('dragging with Shift and a drawn horizon turn the picture', async () => {
  const page = await open('index.html', (blank) => blank.setViewport({ width: 1200, height: 900 }));
  await waitForText(page, '#name', 'Scene');
  await enter(page, '#angle', '-3');

  const { x, y, width, height } = await (await page.$('#stage')).boundingBox();
  const drag = async (from, to) => {
    await page.mouse.move(x + width / 2 + from[0], y + height / 2 + from[1]);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + to[0], y + height / 2 + to[1]);
    await page.mouse.up();
  };
  await page.keyboard.down('Shift');
  await drag([100, 0], [100, 100]);
  await page.keyboard.up('Shift');
  expect(Math.abs((await angleOf(page)) - 42)).toBeLessThan(1);
  await page.click('#level');
  await drag([100, 100], [0, 0]);
  expect(Math.abs((await angleOf(page)) + 3)).toBeLessThan(1);
});

test('a file that is no image is explained in the page', async () => {
  const page = await open('index.html');
  await waitForText(page, '#name', 'Scene');
  await chooseFile(page, 'notes.png', 'no picture');
  await waitForText(page, '#problem', 'notes.png');
  expect(await textOf(page, '#problem')).toContain('cannot decode');
});

test('a pasted image opens, and its save can be cancelled', async () => {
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
  await page.evaluate(() => ['png', 'cancel'].forEach((id) => document.getElementById(id).click()));
  await page.waitForSelector('#saving[hidden]');
  await saved(page, '#jpeg', 'pasted-rotated.jpeg');
  expect([existsSync(join(folder, 'pasted-rotated.png')), await textOf(page, '#problem')]).toEqual([false, '']);
});

test('several dropped photos are turned alike into one archive, a bad one is named, and all can be cancelled', async () => {
  const jpeg = (width, height, orientation) =>
    sharp({ create: { width, height, channels: 3, background: 'teal' } })
      .withMetadata({ orientation })
      .jpeg()
      .toBuffer();
  const files = [
    ['notes.txt', Buffer.from('no picture')],
    ['wide.jpg', await jpeg(300, 200, 1)],
    ['sideways.jpg', await jpeg(240, 120, 6)],
    ['wide.png', Buffer.from(encode(noise(90, 60)))],
  ].map(([name, bytes]) => [name, [...bytes]]);
  const page = await open('index.html');
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of given) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, files);
  await waitForText(page, '#name', 'wide.jpg');
  await page.click('#right');
  await page.$eval('#photos', (menu) => Object.assign(menu, { selectedIndex: 2 }).dispatchEvent(new Event('change')));
  await waitForText(page, '#output', '240 × 120');

  const count = await page.evaluate(() => {
    for (const id of ['png', 'cancel']) document.getElementById(id).click();
    return document.getElementById('count').textContent;
  });
  await page.waitForSelector('#saving', { hidden: true });
  expect([count, existsSync(join(folder, 'rotated-photos.zip'))]).toEqual(['0 of 4', false]);

  const sizes = {};
  for (const [name, bytes] of Object.entries(unzipSync(await saved(page, '#jpeg', 'rotated-photos.zip'))))
    sizes[name] = (await sharp(bytes).metadata()).autoOrient;
  expect(sizes).toEqual({
    'wide-rotated.jpeg': { width: 200, height: 300 },
    'sideways-rotated.jpeg': { width: 240, height: 120 },
    'wide-rotated-2.jpeg': { width: 60, height: 90 },
  });
  expect(await textOf(page, '#problem')).toMatch(/^notes.txt: /);
  expect(page.workers().length).toBeGreaterThan(0);
});

test('a saved photo keeps its profile and density, and its camera data only when that is asked for', async () => {
  const page = await open('index.html');
  const { data, ...raw } = noise(60, 40, 255);
  const photo = await sharp(data, { raw: { ...raw, channels: 4 } })
    .withMetadata({ density: 300 })
    .withIccProfile('p3')
    .withExifMerge({ IFD0: { Make: 'Example' } })
    .jpeg()
    .toBuffer();
  await chooseFile(page, 'camera.jpg', photo);
  await waitForText(page, '#name', 'camera.jpg');
  await enter(page, '#angle', '2');
  const stripped = await sharp(await saved(page, '#jpeg', 'camera-rotated.jpeg')).metadata();
  expect([stripped.icc, stripped.density, stripped.exif]).toEqual([
    (await sharp(photo).metadata()).icc,
    300,
    undefined,
  ]);
  await page.click('summary');
  await page.click('#keep');
  expect(String((await sharp(await saved(page, '#png', 'camera-rotated.png')).metadata()).exif)).toContain('Example');
});

const LAPTOP = (blank) => blank.setViewport({ width: 1280, height: 800 });

test('on a laptop, straightening and saving need no scrolling, and a new photo starts level', async () => {
  const page = await open('index.html', LAPTOP);
  await waitForText(page, '#name', 'Scene');
  for (const id of ['#angle', '#png', '#jpeg'])
    expect(await (await page.$(id)).isIntersectingViewport({ threshold: 1 }), id).toBe(true);

  const gridOpacity = () => page.$eval('#crop', (crop) => getComputedStyle(crop, '::after').opacity);
  expect([await angleOf(page), await gridOpacity()]).toEqual([0, '0']);
  const { x, y, width, height } = await (await page.$('#angle')).boundingBox();
  await page.mouse.move(x + 0.4 * width, y + height / 2);
  await page.mouse.down();
  expect([await angleOf(page), await gridOpacity()]).toEqual([expect.closeTo(-9, -0.3), '1']);
  await page.mouse.up();
  await expect.poll(gridOpacity, { timeout: 30_000 }).toBe('0');

  await page.click('#right');
  await enter(page, '#angle', '45');
  expect([await angleOf(page), await page.$eval('#angle', ({ value }) => value)]).toEqual([135, '45']);
  await chooseFile(page, 'new.png', encode(noise(20, 20)));
  await waitForText(page, '#name', 'new.png');
  expect([await angleOf(page), await page.$eval('#sample', ({ value }) => value)]).toEqual([0, '']);
});

test('a JPEG that is only turned by quarters is saved with no loss', async () => {
  const page = await open('index.html');
  const { data, ...raw } = noise(61, 40, 255);
  const photo = await sharp(data, { raw: { ...raw, channels: 4 } })
    .jpeg()
    .toBuffer();
  await chooseFile(page, 'sideways.jpg', photo);
  await waitForText(page, '#name', 'sideways.jpg');
  await page.click('#left');
  await page.waitForSelector('#lossless', { visible: true });
  const file = await saved(page, '#jpeg', 'sideways-rotated.jpeg');
  expect([(await sharp(file).metadata()).orientation, difference(await decode(file), await decode(photo))]).toEqual([
    8, 0,
  ]);
  await enter(page, '#zoom', '0.1');
  await page.waitForSelector('#lossless', { hidden: true });
});

test('a photo is opened, turned, zoomed, moved and saved by keyboard alone', async () => {
  const page = await open('index.html', LAPTOP);
  await waitForText(page, '#name', 'Scene');
  const pressOn = async (id, ...keys) => {
    for (let tabs = 0; (await page.evaluate(() => document.activeElement.id)) !== id; tabs++) {
      expect(tabs, `tabs to reach ${id}`).toBeLessThan(40);
      await page.keyboard.press('Tab');
    }
    for (const key of keys) await page.keyboard.press(key);
  };
  writeFileSync(join(folder, 'keys.png'), encode(paint(256, 200, (x, y) => [x, y, 0, 255])));
  const [chooser] = await Promise.all([page.waitForFileChooser(), pressOn('open', 'Enter')]);
  await chooser.accept([join(folder, 'keys.png')]);
  await waitForText(page, '#name', 'keys.png');

  await pressOn('stage', '+', '+', 'ArrowLeft', 'ArrowLeft');
  expect((await placeAt(page, 0, 0))[0]).toBeGreaterThan(133);
  await pressOn('right', 'Space');
  await pressOn('angle', 'ArrowLeft', 'ArrowLeft');
  expect(await angleOf(page)).toBe(89.9);
  await pressOn('png', 'Enter');
  await expect.poll(() => existsSync(join(folder, 'keys-rotated.png')), { timeout: 60_000 }).toBe(true);
});

test.each(['light', 'dark'])("it passes axe's checks in the %s theme", async (value) => {
  const page = await open('index.html', (blank) =>
    blank.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]),
  );
  await waitForText(page, '#name', 'Scene');
  await page.click('summary');
  await page.select('#corners', 'color');
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate('axe.run()');
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`)).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
});

test('Auto levels the tilted page, also when it is turned and flipped, and says so when it finds nothing', async () => {
  const page = await open('index.html');
  await page.select('#sample', 'Tilted page');
  await waitForText(page, '#name', 'Tilted page');
  await page.click('#auto');
  await expect.poll(() => angleOf(page)).toBeCloseTo(-2.6, 1);
  await page.click('#start-over');
  await page.select('#flip', 'horizontal');
  await page.click('#right');
  await page.click('#auto');
  await expect.poll(() => angleOf(page)).toBeCloseTo(92.6, 1);
  await chooseFile(page, 'noise.png', encode(noise(64, 64, 255)));
  await waitForText(page, '#name', 'noise.png');
  await page.click('#auto');
  await waitForText(page, '#problem', 'found no lines');
});
