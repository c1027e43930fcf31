import { expect, test } from 'vitest';
import { enter, textOf, useDemo, waitForText } from '../support/demo.js';

const { open } = useDemo();

test("How it works follows the unit square's corners through each step", async () => {
  const page = await open('how.html');
  await enter(page, '#angle', '45');
  expect(await textOf(page, 'figure:nth-child(4)')).toContain('B (0.707, 0.707)');
  expect(await textOf(page, 'figure:nth-child(5)')).toContain('C (0.707, 1.414)');
});

test('Compare measures ours sharper than Canvas 2D, also when it scales, and losing no pixel', async () => {
  const page = await open('compare.html');
  await waitForText(page, '#turns', 'dB');
  const [ours, theirs] = (await textOf(page, '#turns')).match(/[\d.]+(?= dB)/g).map(Number);
  expect(ours).toBeGreaterThan(theirs + 5);
  await waitForText(page, '#scaled', 'dB');
  const [detail, moire, , , theirDetail, theirMoire] = (await textOf(page, '#scaled'))
    .match(/[\d.]+(?= dB)/g)
    .map(Number);
  expect([detail > 46, moire > 45, theirDetail < 40, theirMoire < 30]).toEqual([true, true, true, true]);
  await waitForText(page, '#halftone', 'dB');
  const [finest, lanczos] = (await textOf(page, '#halftone')).match(/[\d.]+(?= dB)/g).map(Number);
  expect(finest).toBeGreaterThan(lanczos + 2);
  await waitForText(page, '#sprite', 'lost');
  expect((await textOf(page, '#sprite')).match(/\d+(?= of)/g).map((lost) => lost > 0)).toEqual([false, true]);
});

test.each(['index.html', 'how.html', 'compare.html'])('%s fits a phone', async (name) => {
  const page = await open(name, (blank) => blank.setViewport({ width: 360, height: 740 }));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});
