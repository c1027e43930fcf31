import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { useDemo, waitForText } from '../support/demo.js';

const { open, chooseFile } = useDemo();

/** The reds along a row of the board, between two places that are given as shares of its width. */
const rowOf = (page, from, to, y) =>
  page.$eval(
    '#board canvas',
    async (canvas, ...shares) => {
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      const [left, right, top] = shares.map((share) => Math.round(share * canvas.width));
      return [
        ...canvas
          .getContext('2d')
          .getImageData(left, top, right - left, 1)
          .data.filter((_, i) => i % 4 === 0),
      ];
    },
    from,
    to,
    y,
  );
const spreadOf = (levels) => Math.max(...levels) - Math.min(...levels);

async function openBoard() {
  const page = await open('board.html', (blank) => blank.setViewport({ width: 1280, height: 900 }));
  await page.waitForFunction(() => window.Konva?.stages[0]?.find('Image').length === 4);
  return page;
}

test("the board's finest stripes are grey with our drawing, and false stripes with the browser's", async () => {
  const page = await openBoard();
  await expect.poll(async () => spreadOf(await rowOf(page, 0.4, 0.45, 0.55))).toBeLessThan(4);
  await page.click('#theirs');
  expect(spreadOf(await rowOf(page, 0.4, 0.45, 0.55))).toBeGreaterThan(60);
});

test('a card can be dragged and gets handles, and its stripes stay grey', async () => {
  const page = await openBoard();
  const { x, y, width } = await (await page.$('#board')).boundingBox();
  await page.mouse.move(x + 0.29 * width, y + 0.5 * width);
  await page.mouse.down();
  await page.mouse.move(x + 0.39 * width, y + 0.45 * width, { steps: 4 });
  await page.mouse.up();
  const isGrey = (levels) => spreadOf(levels) < 4 && Math.abs(levels[0] - 128) < 3;
  await expect.poll(() => rowOf(page, 0.5, 0.55, 0.5)).toSatisfy(isGrey);
  expect(await page.evaluate(() => window.Konva.stages[0].findOne('Transformer').nodes().length)).toBe(1);
});

test('a file that is no image gets a plain message, and the page fits a phone', async () => {
  const page = await open('board.html', (blank) => blank.setViewport({ width: 360, height: 740 }));
  await page.waitForSelector('#board canvas');
  await chooseFile(page, 'notes.png', [1, 2, 3]);
  await waitForText(page, '#problem', 'cannot open notes.png');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});

test('the drawer keeps no image alive', async () => {
  const page = await openBoard();
  await page.evaluate(async () => {
    const canvas = document.querySelector('#board canvas');
    const image = Object.assign(new Image(), { src: canvas.toDataURL() });
    await image.decode();
    window.drawn = [image, await createImageBitmap(image), canvas.cloneNode().getContext('2d').canvas].map((each) => {
      canvas.getContext('2d').drawImage(each, 0, 0, 99, 99);
      return new WeakRef(each);
    });
  });
  const session = await page.createCDPSession();
  const alive = async () => {
    await session.send('HeapProfiler.collectGarbage');
    return page.evaluate(() => window.drawn.map((reference) => reference.deref() !== undefined));
  };
  await expect.poll(alive, { timeout: 20_000 }).toEqual([false, false, false]);
});

test("the drawer follows a camera's MJPEG stream in an <img>", async () => {
  const frameOf = (background) =>
    sharp({ create: { width: 64, height: 48, channels: 3, background } })
      .jpeg()
      .toBuffer();
  let frame = await frameOf('red');
  const camera = createServer((_, response) => {
    response.writeHead(200, {
      'Content-Type': 'multipart/x-mixed-replace; boundary=frame',
      'Access-Control-Allow-Origin': '*',
    });
    const timer = setInterval(
      () => ['--frame\r\nContent-Type: image/jpeg\r\n\r\n', frame, '\r\n'].forEach((part) => response.write(part)),
      50,
    );
    response.on('close', () => clearInterval(timer));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => camera.close().closeAllConnections());
  await once(camera, 'listening');

  const page = await openBoard();
  const image = await page.evaluateHandle(
    (src) => Object.assign(new Image(), { crossOrigin: 'anonymous', src }),
    `http://127.0.0.1:${camera.address().port}/stream`,
  );
  const brightestChannel = () =>
    image.evaluate((element) => {
      const context = document.querySelector('#board canvas').getContext('2d');
      context.drawImage(element, 0, 0, 20, 15);
      return context.getImageData(9, 9, 1, 1).data.findIndex((level) => level > 200);
    });
  await expect.poll(brightestChannel, { timeout: 30_000 }).toBe(0);
  // Long enough for the red frame's result to be cached.
  await sleep(1000);
  frame = await frameOf('blue');
  await expect.poll(brightestChannel, { timeout: 30_000 }).toBe(2);
});
