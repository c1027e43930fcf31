import { TextureRotator } from 'shear-rotate/three';
import * as THREE from 'three';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { makeFlatClip } from '../support/clips.js';
import { loseContext, readCanvas, watch, watchComplaints, watchLiveObjects } from '../support/gl.js';
import { difference, forEachPixel, noise, paint, pixelAt } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { createRenderer, flatCamera, lampScene } from '../support/three.js';

const { LinearFilter, NoColorSpace, SRGBColorSpace } = THREE;

function setUp() {
  const renderer = createRenderer(1, 1);
  const rotator = new TextureRotator(renderer);
  onTestFinished(() => rotator.dispose());
  const material = new THREE.MeshBasicMaterial({ transparent: true, blending: THREE.NoBlending });
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);
  /** A texture as an ordinary material shows it, on a mesh that the engine turns by these degrees. */
  const show = (map, { width, height } = map.image, degrees = 0) => {
    renderer.setSize(width, height);
    Object.assign(material, { map, needsUpdate: true });
    mesh.rotation.z = -THREE.MathUtils.degToRad(degrees);
    renderer.render(mesh, flatCamera());
    return readCanvas(renderer.getContext());
  };
  return { renderer, rotator, show };
}

function canvasOf({ width, height, data }) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').putImageData(new ImageData(data, width), 0, 0);
  return canvas;
}

function dataTextureOf({ width, height, data }, settings) {
  const texture = new THREE.DataTexture(new Uint8Array(data), width, height);
  return Object.assign(texture, { needsUpdate: true }, settings);
}

const gradient = () => paint(48, 48, (x, y) => [20 + 4 * x, 10 + 5 * y, 250 - 3 * x, 255]);
const middleOf = (picture) => paint(28, 28, (x, y) => pixelAt(picture, x + 10, y + 10));

test.each([SRGBColorSpace, NoColorSpace])(
  'an image in colour space "%s" turns as its mesh would',
  async (colorSpace) => {
    const { rotator, show } = setUp();
    const complaints = watchComplaints();
    const texture = await new THREE.TextureLoader().loadAsync(canvasOf(gradient()).toDataURL());
    texture.colorSpace = colorSpace;
    const ours = show(rotator.render(texture, 30, { size: 'same' }));
    expect(difference(middleOf(ours), middleOf(show(texture, texture.image, 30)))).toBeLessThanOrEqual(3);
    expect(complaints()).toEqual([]);
  },
);

const SETTINGS = [true, false].flatMap((flipY) =>
  [true, false].flatMap((premultiplyAlpha) =>
    [SRGBColorSpace, NoColorSpace].map((colorSpace) => ({ flipY, premultiplyAlpha, colorSpace })),
  ),
);
test('the result stands in for a texture of the turned picture, whatever its flipY, alpha and colour space', () => {
  const { rotator, show } = setUp();
  const grain = noise(31, 22);
  const picture = paint(31, 22, (x, y) => [
    ...pixelAt(grain, x, y)
      .slice(0, 3)
      .map((level) => 80 + level / 3),
    130 + 4 * x,
  ]);
  const results = new Set();
  for (const settings of SETTINGS) {
    for (const [degrees, options, tolerance] of [
      [90, {}, 0],
      [20, { filter: 'nearest' }, 0],
      [-25, { scale: 0.8, size: 'same', center: { x: 12, y: 8 }, background: 'black' }, 3],
      [[1, 0.2, 0.4, 0.9, 0, 0], { size: 'same', background: 'black' }, 3],
    ]) {
      const result = rotator.render(dataTextureOf(picture, settings), degrees, options);
      const expected = show(dataTextureOf(reference(picture, degrees, options), settings));
      // Linear bytes lie far apart in the darks, once they are encoded for the screen.
      const slack = settings.colorSpace === NoColorSpace ? 5 : 1;
      expect(difference(show(result), expected), `${degrees} ${JSON.stringify(settings)}`).toBeLessThanOrEqual(
        slack * tolerance,
      );
      expect(result.premultiplyAlpha).toBe(settings.premultiplyAlpha);
      results.add(result);
    }
  }
  expect(results.size).toBe(1);
});

test.each([true, false])('a result can be fed back, with flipY %s', (flipY) => {
  const { rotator, show } = setUp();
  const picture = noise(20, 14, 255);
  const result = rotator.render(rotator.render(dataTextureOf(picture, { flipY }), 90), 90);
  expect(difference(show(result), show(dataTextureOf(reference(picture, 180), { flipY })))).toBe(0);
});

test('it follows a canvas that changes, and allocates nothing for that', () => {
  const { rotator, show } = setUp();
  const canvas = canvasOf(gradient());
  const texture = Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
  show(rotator.render(texture, 10, { size: 'same' }));
  const allocations = ['createTexture', 'texImage2D', 'texStorage2D', 'texStorage3D'].map(watch);
  Object.assign(canvas.getContext('2d'), { fillStyle: '#4080c0' }).fillRect(0, 0, 48, 48);
  texture.needsUpdate = true;
  const result = rotator.render(texture, 20, { size: 'same' });
  expect(allocations.flatMap((spy) => spy.mock.calls)).toEqual([]);
  expect(pixelAt(show(result), 24, 24)).toEqual([64, 128, 192, 255]);
});

test('a video has the colours that three.js gives it', async () => {
  const { rotator, show } = setUp();
  const file = new Blob([Uint8Array.from(await makeFlatClip(64, 48, [120, 100, 160]))], { type: 'video/webm' });
  const video = Object.assign(document.createElement('video'), {
    muted: true,
    loop: true,
    src: URL.createObjectURL(file),
  });
  const texture = Object.assign(new THREE.VideoTexture(video), { colorSpace: SRGBColorSpace });
  onTestFinished(() => (video.pause(), texture.dispose()));
  const result = rotator.render(texture, 90);
  expect(pixelAt(show(result), 0, 0)).toEqual([0, 0, 0, 0]);

  await video.play();
  const colorOf = (map) => pixelAt(show(map, { width: 8, height: 8 }), 4, 4);
  await expect.poll(() => colorOf(texture)[0], { timeout: 20_000 }).toBeGreaterThan(100);
  rotator.render(texture, 90);
  const [ours, engines] = [result, texture].map(colorOf);
  expect([result.image.width, result.image.height]).toEqual([48, 64]);
  expect(Math.max(...ours.map((level, channel) => Math.abs(level - engines[channel])))).toBeLessThanOrEqual(1);
});

test("a render target's floats turn clockwise, in linear light, and the renderer is left as it was", () => {
  const { renderer, rotator, show } = setUp();
  const target = new THREE.WebGLRenderTarget(48, 48, { type: THREE.HalfFloatType, samples: 4 });
  const scene = lampScene(4);
  scene.children[0].position.set(0.3, 0, 0);
  renderer.setRenderTarget(target);
  renderer.render(scene, flatCamera());
  const result = rotator.render(target.texture, 60, { size: 'same', background: '#8d8d8d' });
  expect([renderer.getRenderTarget(), renderer.autoClear]).toEqual([target, true]);

  renderer.setRenderTarget(null);
  const [ours, engines] = [show(result), show(target.texture, target, 60)];
  forEachPixel(ours, ([red], x, y) =>
    expect(red).toBeGreaterThanOrEqual(pixelAt(engines, x, y)[0] === 255 ? 141 : 120),
  );
  expect([ours, engines].map((frame) => pixelAt(frame, 29, 34)[0])).toEqual([255, 255]);
});

test.each([SRGBColorSpace, THREE.LinearSRGBColorSpace])(
  'a CSS background in %s shows as the colour that it names',
  (colorSpace) => {
    const { rotator, show } = setUp();
    const result = rotator.render(dataTextureOf(gradient(), { colorSpace }), 30, { background: '#4080c0' });
    expect(pixelAt(show(result), 0, 0)).toEqual([64, 128, 192, 255]);
  },
);

test("another colour space with sRGB's curve keeps its darks, and the result keeps its UV channel", () => {
  const { rotator, show } = setUp();
  // Old versions have Display P3 built in, and new ones leave it to the app.
  const colorSpace = 'display-p3';
  THREE.ColorManagement.define?.({ [colorSpace]: THREE.ColorManagement.spaces[SRGBColorSpace] });
  const texture = dataTextureOf(
    paint(40, 40, () => [5, 18, 40, 255]),
    { colorSpace },
  );
  const result = rotator.render(texture, 20, { scale: 0.3, size: 'crop' });
  expect(pixelAt(show(result), 3, 3)).toEqual(pixelAt(show(texture), 3, 3));
  texture.channel = 1;
  expect(rotator.render(texture, 20).channel).toBe(1);
});

test('the result has mipmaps if its source has', () => {
  const { rotator, show } = setUp();
  const texture = new THREE.CanvasTexture(
    canvasOf(paint(64, 64, (x) => (x & 2 ? [255, 255, 255, 255] : [0, 0, 0, 255]))),
  );
  const far = { width: 5, height: 5 };
  expect(difference(show(rotator.render(texture, 90), far), show(texture, far, 90))).toBeLessThanOrEqual(2);
  texture.minFilter = LinearFilter;
  expect(rotator.render(texture, 90).generateMipmaps).toBe(false);
});

test('a texture of one channel turns too', () => {
  const { rotator, show } = setUp();
  const texture = new THREE.DataTexture(Uint8Array.of(0, 50, 100, 150, 200, 250, 20, 70), 4, 2, THREE.RedFormat);
  texture.needsUpdate = true;
  expect(difference(show(rotator.render(texture, 180)), show(texture, texture.image, 180))).toBe(0);
});

test('a texture that is still loading gives a transparent result, and not the last picture', () => {
  const { rotator, show } = setUp();
  rotator.render(dataTextureOf(gradient()), 90);
  expect(new Set(show(rotator.render(new THREE.Texture(), 90)).data)).toEqual(new Set([0]));
});

test('it survives a lost context, and frees all that it made', async () => {
  const { renderer, rotator, show } = setUp();
  const texture = dataTextureOf(gradient());
  const before = show(rotator.render(texture, 24));
  const restore = await loseContext(renderer.getContext());
  rotator.render(texture, 24);
  await restore();
  expect(difference(show(rotator.render(texture, 24)), before)).toBe(0);

  rotator.dispose();
  const countLive = watchLiveObjects();
  const second = new TextureRotator(renderer);
  second.render(texture, 10, { scale: 0.2 });
  expect(countLive()).toBeGreaterThan(10);
  second.dispose();
  expect(countLive()).toBe(0);
  expect(() => second.render(texture, 10)).toThrow(refusal('disposed'));
});

test('it names what it cannot work with, and keeps its last result', () => {
  const { rotator, show } = setUp();
  const texture = dataTextureOf(gradient());
  const result = rotator.render(texture, 24);
  const before = show(result);
  expect(() => new TextureRotator({ isWebGPURenderer: true })).toThrow(refusal('no-webgl2', 'WebGPU'));
  for (const [args, code, text] of [
    [[new Image(), 1], 'invalid-source', 'three.js Texture'],
    [[new THREE.CubeTexture(), 1], 'invalid-source', 'CubeTexture'],
    [[dataTextureOf(gradient(), { format: THREE.RGBAIntegerFormat }), 1], 'invalid-source', 'integer'],
    [[dataTextureOf(gradient(), { type: THREE.UnsignedShort4444Type }), 1], 'invalid-source', 'type'],
    [[new THREE.Texture(), NaN], 'invalid-angle', ''],
    [[texture, 1, { background: 'nocolour' }], 'invalid-option', 'background'],
    [[texture, 1, { scale: 500 }], 'too-large', ''],
  ]) {
    expect(() => rotator.render(...args)).toThrow(refusal(code, text));
  }
  expect(difference(show(result), before)).toBe(0);
});
