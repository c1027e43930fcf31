import { decode, encode } from 'fast-png';
import { rotate, rotateToBlob } from 'shear-rotate';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { createRotator, watch } from '../support/gl.js';
import { textOf } from '../support/jpeg-files.js';
import { difference, noise, pixelAt } from '../support/pictures.js';
import { reference } from '../support/reference.js';

/** What holds in a browser that changes what a page reads back, once `block` has made it do so. */
export function testReadsBlocked(block) {
  const picture = noise(400, 300);
  const blocked = refusal('read-blocked', 'Allow this site');

  test('pixels and PNG files come out right', async () => {
    await block();
    for (const source of [picture, new Blob([encode(picture)])]) {
      expect(difference(await rotate(source, 30), reference(picture, 30), { weighted: true })).toBeLessThanOrEqual(1);
      const turned = await rotateToBlob(source, 71, { filter: 'nearest' });
      expect(difference(decode(await turned.arrayBuffer()), reference(picture, 71, { filter: 'nearest' }))).toBe(0);
      expect(
        difference(await rotate(turned, -71, { filter: 'nearest', size: { width: 400, height: 300 } }), picture),
      ).toBe(0);
    }
  });

  test('a JPEG is turned with no loss', async () => {
    await block();
    const pixels = [0xff, 0xc0, 0, 8, 8, 0, 2, 0, 3, 1, 0xff, 0xda, 0, 2, 7, 0xff, 0xd9];
    const saved = await rotateToBlob(new Blob([Uint8Array.of(0xff, 0xd8, ...pixels)]), 90, { lossless: true });
    expect(await textOf(saved)).toContain(
      String.fromCharCode(1, 18, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0, ...pixels),
    );
  });

  test('a PNG with a profile is converted, and any CSS colour is read', async () => {
    await block();
    const wide = await rotateToBlob(
      { width: 1, height: 1, colorSpace: 'display-p3', data: Uint8Array.of(200, 100, 50, 255) },
      0,
    );
    expect(pixelAt(await rotate(wide, 0), 0, 0)).toEqual([215, 93, 31, 255]);
    const corner = pixelAt(await rotate(noise(9, 9), 45, { background: 'oklch(0.6 0.2 30.01)' }), 0, 0);
    expect(corner).toEqual([222, 62, 45, 255].map((level) => expect.closeTo(level, -0.5)));
  });

  test.each([
    ['an ImageBitmap', async () => rotate(await createImageBitmap(new ImageData(picture.data, 400)), 30)],
    ['a canvas', () => rotate(new OffscreenCanvas(9, 9).getContext('2d').canvas, 30)],
    ['an SVG', () => rotate(new Blob(['<svg xmlns="http://www.w3.org/2000/svg" width="8" height="4"/>']), 30)],
    ["backend: 'webgl'", () => rotate(picture, 30, { backend: 'webgl' })],
    ['a JPEG to save', () => rotateToBlob(picture, 30, { type: 'image/jpeg' })],
  ])('%s is refused, with what to do', async (_, job) => {
    await block();
    await expect(job()).rejects.toEqual(blocked);
  });

  test('a Rotator draws, and refuses only to be read', async () => {
    await block();
    const rotator = createRotator();
    rotator.setSource(picture);
    for (const filter of ['nearest', 'lanczos']) {
      rotator.draw(30, { filter });
      const draws = watch('drawArrays').mockClear();
      rotator.draw(31, { filter });
      expect(draws.mock.calls.length).toBeGreaterThanOrEqual(3);
      await expect(rotator.read()).rejects.toEqual(blocked);
    }
  });
}
