import { expect, test } from 'vitest';
import { textOf, useDemo, waitForText } from '../support/demo.js';

const { open } = useDemo();

async function runChecks(prepare) {
  const page = await open('check.html', prepare);
  const requests = [];
  page.on('request', (request) => /^http/.test(request.url()) && requests.push(request.url()));
  await page.click('#run');
  await waitForText(page, '#verdict', 'passed');
  expect(requests).toEqual([]);
  return page;
}

test('one button runs every check, sends nothing, and gives a report to copy', async () => {
  const page = await runChecks((blank) => blank.setViewport({ width: 360, height: 740 }));
  const report = await textOf(page, '#report');
  expect(await textOf(page, '#verdict')).toBe('16 passed, 0 failed, 0 not run');
  expect(report).toMatch(/Renderer: .*\n[^]*lanczos [\d.]+ ms, Canvas 2D [\d.]+ ms/);
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => (window.copied = text)));
  await page.click('#copy');
  expect(await page.evaluate(() => [window.copied, document.documentElement.scrollWidth <= 360])).toEqual([
    report,
    true,
  ]);
});

test('a driver that goes wrong on large pictures fails the checks', async () => {
  const page = await runChecks((blank) =>
    blank.evaluateOnNewDocument(() => {
      const { viewport } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.viewport = function (x, y, width, height) {
        viewport.call(this, x, y, width, height > 300 ? height - 9 : height);
      };
    }),
  );
  expect(await textOf(page, '#report')).toMatch(/FAILED +GPU and CPU agree: lanczos: off by/);
});
