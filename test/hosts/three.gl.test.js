import { RotatePass } from 'shear-rotate/three';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { expect, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import { loseContext, readCanvas, watchLiveObjects } from '../support/gl.js';
import { difference, paint, pixelAt, premultiplied, unpremultiplied } from '../support/pictures.js';
import { reference } from '../support/reference.js';
import { createRenderer, flatCamera } from '../support/three.js';

/** Swaps red and blue, which a rotation does not mind. */
const swapPass = () =>
  new ShaderPass({
    uniforms: { tDiffuse: { value: null } },
    vertexShader: 'varying vec2 v; void main() { v = uv; gl_Position = vec4(position.xy, 0., 1.); }',
    fragmentShader:
      'uniform sampler2D tDiffuse; varying vec2 v; void main() { gl_FragColor = texture2D(tDiffuse, v).bgra; }',
  });

function setUp({ type = THREE.UnsignedByteType, samples = 0, pixelRatio = 1, isTransparent = false } = {}) {
  const renderer = createRenderer(1, 1);
  renderer.setPixelRatio(pixelRatio);
  const composer = new EffectComposer(renderer, new THREE.WebGLRenderTarget(1, 1, { type, samples }));
  const resize = (width, height) => [renderer, composer].forEach((sized) => sized.setSize(width, height));
  resize(61, 44);

  const scene = new THREE.Scene();
  if (!isTransparent) scene.background = new THREE.Color(0x8090a0);
  [0xd08060, 0x70c090, 0x9080e0].forEach((color, n) => {
    const material = new THREE.MeshBasicMaterial({ color, transparent: true, opacity: n === 2 ? 0.6 : 1 });
    scene.add(
      new THREE.Mesh(new THREE.PlaneGeometry(0.9, 0.5), material)
        .translateX(0.4 * n - 0.5)
        .translateY(0.3 * n - 0.2)
        .translateZ(n / 9)
        .rotateZ(n),
    );
  });
  const scenePass = new RenderPass(scene, flatCamera());
  const frame = () => (composer.render(), readCanvas(renderer.getContext()));
  return { renderer, composer, scenePass, resize, frame };
}

/** The bare frame's pixels are rounded once more than the pass's input may be, and so is the expectation. */
function expectRotated(frame, pass, isBytes = true) {
  const rotated = frame();
  const { degrees, options } = pass;
  Object.assign(pass, { degrees: 0, options: {} });
  const bare = frame();
  Object.assign(pass, { degrees, options });
  expect(new Set(bare.data).size).toBeGreaterThan(6);
  const expected = premultiplied(reference(unpremultiplied(bare), degrees, { ...options, size: 'same' }));
  expect(difference(rotated, expected)).toBeLessThanOrEqual(options.filter === 'nearest' ? 0 : isBytes ? 2 : 3);
  return bare;
}

test.each([
  ['first', {}],
  ['in the middle', {}],
  ['last', {}],
  ['in the middle', { type: THREE.HalfFloatType }],
  ['last', { type: THREE.HalfFloatType, samples: 4 }],
  ['in the middle', { samples: 4, isTransparent: true }],
  ['last', { isTransparent: true, pixelRatio: 2 }],
])(
  '%s in a chain with %j, it equals the CPU reference, follows changes and leaves the scene as it was',
  (place, settings) => {
    const { composer, scenePass, resize, frame } = setUp(settings);
    const pass = new RotatePass(24);
    for (const each of [scenePass, swapPass(), swapPass()]) composer.addPass(each);
    // three.js clears its very first frame to opaque black.
    frame();
    const untouched = frame();
    composer.insertPass(pass, { first: 1, 'in the middle': 2, last: 3 }[place]);
    // Floats keep an overshoot that bytes clamp, so there the filter has none.
    const isBytes = !settings.type;
    const filter = isBytes ? 'lanczos' : 'linear';
    pass.options = { filter };

    expect(difference(expectRotated(frame, pass, isBytes), untouched)).toBeLessThanOrEqual(isBytes ? 0 : 1);
    Object.assign(pass, { degrees: -130, options: { filter: 'nearest', scale: 'contain', flip: 'horizontal' } });
    expectRotated(frame, pass, isBytes);
    resize(40, 53);
    Object.assign(pass, { degrees: 10, options: { filter, scale: 'cover', center: { x: 15, y: 20 } } });
    expect(expectRotated(frame, pass, isBytes).width).toBe(40 * (settings.pixelRatio ?? 1));
  },
);

test('as the very first pass it turns what the read buffer holds, even before anything has been drawn there', () => {
  const { renderer, composer, scenePass, frame } = setUp();
  const pass = new RotatePass(33, { background: 'lime' });
  composer.addPass(pass);
  expect(pixelAt(frame(), 0, 0)).toEqual([0, 255, 0, 255]);
  expectRotated(() => (scenePass.render(renderer, composer.writeBuffer, composer.readBuffer), frame()), pass);
});

test.each([1, 2])(
  'as pass %d of a chain that encodes its output, a CSS background is the colour that it names',
  (place) => {
    const { composer, scenePass, frame } = setUp({ type: THREE.HalfFloatType });
    for (const each of [scenePass, new OutputPass()]) composer.addPass(each);
    composer.insertPass(new RotatePass(33, { background: '#408090' }), place);
    expect(pixelAt(frame(), 0, 0)).toEqual([64, 128, 144, 255]);
  },
);

test('an sRGB buffer keeps its darks', () => {
  const { composer, scenePass, frame } = setUp();
  for (const target of [composer.renderTarget1, composer.renderTarget2])
    target.texture.colorSpace = THREE.SRGBColorSpace;
  for (const each of [scenePass, swapPass()]) composer.addPass(each);
  const bare = frame();
  composer.insertPass(new RotatePass(180), 1);
  expect(
    difference(
      frame(),
      paint(61, 44, (x, y) => pixelAt(bare, 61 - x, 44 - y)),
    ),
  ).toBe(0);
});

test('it survives a lost context, and frees all that it made', async () => {
  const { renderer, composer, scenePass, frame } = setUp();
  composer.addPass(scenePass);
  composer.addPass(swapPass());
  const pass = new RotatePass(24);
  composer.addPass(pass);
  const before = frame();
  const restore = await loseContext(renderer.getContext());
  composer.render();
  await restore();
  expect(difference(frame(), before)).toBe(0);

  composer.removePass(pass);
  pass.dispose();
  for (let n = 0; n < 2; n++) frame();
  const countLive = watchLiveObjects();
  const second = new RotatePass(10, { scale: 0.2 });
  composer.insertPass(second, 1);
  frame();
  expect(countLive()).toBeGreaterThan(10);
  second.dispose();
  expect(countLive()).toBe(0);
});

test('it names what it cannot work with', () => {
  const { renderer, composer } = setUp();
  const pass = new RotatePass();
  const render = (by) => () => pass.render(by, composer.writeBuffer, composer.readBuffer);
  expect(() => new RotatePass(NaN)).toThrow(refusal('invalid-angle'));
  expect(() => new RotatePass(1, { size: 'expand' })).toThrow(refusal('invalid-option', "the host's"));
  expect(render({ isWebGPURenderer: true, getContext: () => renderer.getContext() })).toThrow(
    refusal('no-webgl2', 'WebGPU'),
  );
  vi.spyOn(renderer, 'properties', 'get').mockReturnValue({ get: () => ({}) });
  expect(render(renderer)).toThrow(refusal('invalid-source', '__webglTexture'));
});
