import { planRotation, rotate, rotatePixels, rotateToBlob, Rotator, shearFactors } from 'shear-rotate';
import { expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { noise } from '../support/pictures.js';

const picture = noise(4, 3);

test.each([
  ['invalid-angle', 'NaN', picture, NaN],
  ['invalid-angle', 'Infinity', picture, Infinity],
  ['invalid-angle', '"30"', picture, '30'],
  ['invalid-option', '"bicubic"', picture, 1, { filter: 'bicubic' }],
  ['invalid-option', '"fit"', picture, 1, { size: 'fit' }],
  ['invalid-option', 'size.width', picture, 1, { size: { width: 1.5, height: 2 } }],
  ['invalid-option', '"blurple"', picture, 1, { background: 'blurple' }],
  ['invalid-option', '[1, 2, 3]', picture, 1, { background: [1, 2, 3] }],
  ['invalid-option', '"filtre"', picture, 1, { filtre: 'sinc' }],
  ['invalid-option', "size: 'same'", picture, 1, { pivot: { x: 0, y: 0 } }],
  ...[0, -1, NaN, Infinity, 1025, 0.000007, null].map((scale) => [
    'invalid-option',
    `got ${scale}`,
    picture,
    1,
    { scale },
  ]),
  ['invalid-option', 'within must be', picture, 1, { within: 100 }],
  ['invalid-option', 'within must be', picture, 1, { within: { w: 100 } }],
  ['invalid-option', 'within.height', picture, 1, { within: { width: 5, height: 0 } }],
  ['invalid-option', 'within and scale', picture, 1, { within: { width: 5 }, scale: 1 }],
  ['invalid-option', 'within needs size', picture, 1, { within: { width: 5 }, size: 'same' }],
  ['invalid-option', 'focus must be', picture, 1, { size: 'same', scale: 'cover', focus: { x: NaN, y: 1 } }],
  ['invalid-option', "focus needs scale: 'cover'", picture, 1, { size: 'same', focus: { x: 1, y: 1 } }],
  ['invalid-option', 'center and focus', picture, 1, { size: 'same', center: { x: 1, y: 1 }, focus: { x: 1, y: 1 } }],
  ['invalid-option', 'pivot and focus', picture, 1, { size: 'same', pivot: { x: 1, y: 1 }, focus: { x: 1, y: 1 } }],
  ['invalid-option', '"fill"', picture, 1, { scale: 'fill' }],
  ['invalid-option', 'flip', picture, 1, { flip: true }],
  ['invalid-option', 'center must be', picture, 1, { size: 'same', center: [1, 2] }],
  ['invalid-option', "scale: 'cover' needs size", picture, 1, { scale: 'cover' }],
  ['invalid-option', "scale: 'contain' needs size", picture, 1, { scale: 'contain', size: 'inscribed' }],
  ['invalid-option', 'center needs size', picture, 1, { center: { x: 1, y: 1 }, size: 'crop' }],
  ['invalid-option', 'exclude', picture, 1, { size: 'same', center: { x: 1, y: 1 }, pivot: { x: 1, y: 1 } }],
  ['invalid-option', 'inside the 4×3', picture, 1, { size: 'same', scale: 'cover', center: { x: 5, y: 1 } }],
  ['invalid-option', 'pivot must be inside', picture, 1, { size: 'same', scale: 'cover', pivot: { x: 1, y: -1 } }],
  ['invalid-option', 'Move center', picture, 1, { size: 'same', scale: 'cover', center: { x: 0, y: 1 } }],
  ['invalid-option', 'Move pivot', picture, 90, { size: 'same', scale: 'contain', pivot: { x: -9, y: 1 } }],
  ['invalid-option', 'no scale from', picture, 1, { size: { width: 9000, height: 9 }, scale: 'cover' }],
  ['too-large', 'The result', noise(100, 100), 1, { scale: 1000 }],
  ['invalid-option', 'options', picture, 1, 'sinc'],
  ['invalid-source', 'null', null, 1],
  ['invalid-source', 'empty', { width: 0, height: 0, data: new Uint8Array() }, 1],
  ['invalid-source', 'like RGB', { width: 2, height: 2, data: new Uint8Array(12) }, 1],
  ['invalid-source', 'Uint16Array', { width: 1, height: 1, data: new Uint16Array(4) }, 1],
  [
    'invalid-source',
    'length 12, but 2×2 grey needs 4',
    { width: 2, height: 2, channels: 1, data: new Uint16Array(12) },
    1,
  ],
  ['invalid-source', 'must be 1, 2, 3 or 4; got 5', { width: 1, height: 1, channels: 5, data: new Uint8Array(5) }, 1],
  ['invalid-source', 'Float64Array', { width: 1, height: 1, channels: 1, data: new Float64Array(1) }, 1],
  ['too-large', '65536×1', { width: 65_536, height: 1, data: new Uint8Array(4) }, 1],
  ['too-large', 'The result', { width: 60_000, height: 1, data: new Uint8Array(240_000) }, 45],
])('%s names %s', async (code, text, ...args) => {
  expect(() => rotatePixels(...args)).toThrow(refusal(code, text));
  await expect(rotate(...args)).rejects.toEqual(refusal(code, text));
  await expect(rotateToBlob(...args)).rejects.toEqual(refusal(code, text));
});

test.each([
  ['colorSpace', { colorSpace: 'rec2020' }],
  ['metadata', { metadata: true }],
  ['animated', { animated: 'yes' }],
  ['the one animation', { animated: true, type: 'image/webp' }],
])('rotateToBlob refuses a bad option with a word on %s', async (text, options) => {
  await expect(rotateToBlob(picture, 1, options)).rejects.toEqual(refusal('invalid-option', text));
});

test('geometry refuses a half turn for shearFactors, and an empty size', () => {
  expect(() => shearFactors(-540)).toThrow(refusal('invalid-angle', 'half turn'));
  expect(() => planRotation({ width: 0, height: 1 }, 0)).toThrow(refusal('invalid-source', 'source.width'));
});

test('what needs a browser says so in Node', async () => {
  await expect(rotate(new Blob(['x']), 1)).rejects.toEqual(refusal('invalid-source', 'Decode it first'));
  await expect(rotate(picture, 1, { backend: 'webgl' })).rejects.toEqual(refusal('no-webgl2'));
  await expect(rotateToBlob(picture, 1, { type: 'image/jpeg' })).rejects.toEqual(
    refusal('invalid-option', 'image/jpeg'),
  );
  expect(() => new Rotator()).toThrow(refusal('no-webgl2'));
});

test("RGBA pixels with a stray channels, as from a JPEG's metadata, are RGBA", async () => {
  const expected = rotatePixels(picture, 30).data;
  for (const channels of [3, 5]) {
    const stray = { ...picture, channels };
    expect([rotatePixels(stray, 30), await rotate(stray, 30)]).toMatchObject(
      Array(2).fill({ channels: 4, data: expected }),
    );
  }
  for (const channels of [1, 2])
    expect(() => rotatePixels({ ...picture, channels }, 30)).toThrow(refusal('invalid-source', 'length 48'));
});
