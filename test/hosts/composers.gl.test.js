import * as pmndrs from 'postprocessing';
import { RotatePass as PmndrsRotatePass } from 'shear-rotate/postprocessing';
import { RotatePass } from 'shear-rotate/three';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { loseContext, readCanvas, watchComplaints, watchLiveObjects } from '../support/gl.js';
import { difference, forEachPixel, paint, pixelAt } from '../support/pictures.js';
import { createRenderer, flatCamera, lampScene } from '../support/three.js';

// Ordinary scenes, judged against the same scene as the engine turns it.

const SIDE = 64;

/** Each makes a chain of the scene, then the pass unless there is none, and then the conversion for the screen. */
const COMPOSERS = {
  "three.js's": {
    Pass: RotatePass,
    compose(renderer, scene, camera, pass, type) {
      const composer = new EffectComposer(renderer, new THREE.WebGLRenderTarget(SIDE, SIDE, { type }));
      for (const each of [new RenderPass(scene, camera), pass, new OutputPass()]) if (each) composer.addPass(each);
      return composer;
    },
  },
  'the pmndrs': {
    Pass: PmndrsRotatePass,
    compose(renderer, scene, camera, pass, frameBufferType) {
      const composer = new pmndrs.EffectComposer(renderer, { frameBufferType });
      for (const each of [new pmndrs.RenderPass(scene, camera), pass, new pmndrs.CopyPass()])
        if (each) composer.addPass(each);
      return composer;
    },
  },
};

/** three.js clears its very first frame to opaque black. */
function frameOf(renderer, composer) {
  for (let frame = 0; frame < 2; frame++) composer.render();
  return readCanvas(renderer.getContext());
}

function colorScene() {
  const texture = new THREE.DataTexture(
    new Uint8Array(paint(32, 32, (x, y) => [60 + 5 * x, 70 + 5 * y, 220 - 4 * x, 255]).data),
    32,
    32,
  );
  Object.assign(texture, { colorSpace: THREE.SRGBColorSpace, magFilter: THREE.LinearFilter, needsUpdate: true });
  return new THREE.Scene().add(
    new THREE.Mesh(new THREE.PlaneGeometry(3, 3), new THREE.MeshBasicMaterial({ map: texture })),
  );
}

const middleOf = (picture) => paint(36, 36, (x, y) => pixelAt(picture, x + 14, y + 14));

describe.each(Object.entries(COMPOSERS))('in %s composer', (_, { Pass, compose }) => {
  /** The frames of the pass, and of a camera that rolls instead. */
  function turnedBothWays(scene, degrees, options, type = THREE.HalfFloatType) {
    const renderer = createRenderer(SIDE, SIDE);
    const rolled = flatCamera().rotateZ(THREE.MathUtils.degToRad(degrees));
    return [
      frameOf(renderer, compose(renderer, scene, flatCamera(), new Pass(degrees, options), type)),
      frameOf(renderer, compose(renderer, scene, rolled, undefined, type)),
    ];
  }

  test('mirrored corners are filled with the scene, and finest turns it as the camera does', () => {
    const [turned, rolled] = turnedBothWays(colorScene(), 30, { edges: 'mirror', filter: 'finest' });
    expect(difference(middleOf(turned), middleOf(rolled))).toBeLessThanOrEqual(3);
    // The scene's darkest channel is at 60.
    expect(Math.min(...turned.data)).toBeGreaterThan(55);
  });

  function isNear(picture, x, y, matches) {
    for (let dy = -3; dy <= 3; dy++)
      for (let dx = -3; dx <= 3; dx++) if (matches(pixelAt(picture, x + dx, y + dy))) return true;
    return false;
  }

  test.each([THREE.HalfFloatType, THREE.UnsignedByteType])(
    'a smooth scene turns as the camera would turn it, in type %d',
    (type) => {
      const complaints = watchComplaints();
      const [ours, engines] = turnedBothWays(colorScene(), 30, {}, type);
      expect(difference(middleOf(ours), middleOf(engines))).toBeLessThanOrEqual(3);
      expect(complaints()).toEqual([]);
    },
  );

  test.each([4, 1000])(
    'a lamp of %d gets no dark outline and no ring, unless stored light is asked for',
    (brightness) => {
      const faultsWith = (options) => {
        const [ours, engines] = turnedBothWays(lampScene(brightness), 30, options).map(middleOf);
        let faults = 0;
        forEachPixel(ours, ([red], x, y) => {
          if (red < 120 || (red > 150 && !isNear(engines, x, y, ([level]) => level > 200))) faults++;
        });
        return faults;
      };
      expect(faultsWith({})).toBe(0);
      expect(faultsWith({ light: 'stored' })).toBeGreaterThan(20);
    },
  );

  test('on a transparent canvas, an object gets no ghost outline', () => {
    const [ours, engines] = turnedBothWays(lampScene(4, true), 30);
    let ghosts = 0;
    forEachPixel(ours, (pixel, x, y) => {
      if (pixel.some(Boolean) && !isNear(engines, x, y, ([, , , alpha]) => alpha > 0)) ghosts++;
    });
    expect([ghosts, pixelAt(ours, 32, 32)]).toEqual([0, [255, 255, 255, 255]]);
  });

  test('a shiny material gets no dark specks in its highlight', () => {
    const scene = lampScene(0).clear();
    const material = new THREE.MeshStandardMaterial({ color: 0x888888, roughness: 0.15 });
    scene.add(new THREE.Mesh(new THREE.SphereGeometry(0.9, 48, 48), material), new THREE.AmbientLight(0xffffff, 3));
    scene.add(new THREE.DirectionalLight(0xffffff, 3).translateZ(3));
    const [ours, engines] = turnedBothWays(scene, 30).map((frame) =>
      middleOf(frame).data.filter((_, i) => i % 4 === 0),
    );
    expect(Math.max(...engines)).toBe(255);
    expect(Math.min(...ours)).toBeGreaterThan(0.85 * Math.min(...engines));
  });

  test('a translucent CSS background reaches the canvas premultiplied', () => {
    const [ours] = turnedBothWays(colorScene(), 33, { background: '#4080c080' });
    expect(pixelAt(ours, 0, 0)).toEqual([32, 64, 96, 128]);
  });

  const CHAINS = [THREE.SRGBColorSpace, THREE.LinearSRGBColorSpace].flatMap((output) =>
    ['floats', 'sRGB bytes'].flatMap((buffers) => ['last', 'not last'].map((place) => [place, buffers, output])),
  );
  test.each(CHAINS)(
    '%s in a chain of %s with %s output, a CSS background is the colour that it names',
    (place, buffers, output) => {
      const renderer = Object.assign(createRenderer(SIDE, SIDE), { outputColorSpace: output });
      const type = buffers === 'floats' ? THREE.HalfFloatType : THREE.UnsignedByteType;
      const composer = compose(renderer, colorScene(), flatCamera(), new Pass(33, { background: '#4080c0' }), type);
      if (place === 'last') composer.removePass(composer.passes[2]);
      for (const name of buffers === 'floats' ? [] : ['readBuffer', 'writeBuffer', 'inputBuffer', 'outputBuffer'])
        if (composer[name]) composer[name].texture.colorSpace = THREE.SRGBColorSpace;
      expect(pixelAt(frameOf(renderer, composer), 0, 0)).toEqual([64, 128, 192, 255]);
    },
  );
});

test("last in a composer that is smaller than the canvas, it is enlarged as three.js's own passes are", () => {
  const renderer = Object.assign(createRenderer(SIDE, SIDE), { outputColorSpace: THREE.LinearSRGBColorSpace });
  const frames = [new RotatePass(0), undefined].map((pass) => {
    const composer = COMPOSERS["three.js's"].compose(renderer, lampScene(1), flatCamera(), pass, THREE.HalfFloatType);
    if (pass) composer.removePass(composer.passes[2]);
    composer.setSize(16, 16);
    return frameOf(renderer, composer);
  });
  expect(new Set(frames[1].data).size).toBeGreaterThan(6);
  expect(difference(...frames)).toBeLessThanOrEqual(1);
});

describe('the pmndrs pass', () => {
  function setUp(settings) {
    const renderer = createRenderer(SIDE, SIDE);
    const composer = new pmndrs.EffectComposer(renderer, settings);
    composer.addPass(new pmndrs.RenderPass(colorScene(), flatCamera()));
    return { renderer, composer, frame: () => frameOf(renderer, composer) };
  }

  test.each([{}, { frameBufferType: THREE.HalfFloatType, multisampling: 4 }])(
    'with %j, it converts for the screen when it is last, and follows a resize',
    (settings) => {
      const { composer, frame } = setUp(settings);
      composer.setSize(50, 40);
      const bare = frame();
      composer.setSize(SIDE, SIDE);
      composer.addPass(new PmndrsRotatePass(180));
      frame();
      composer.setSize(50, 40);
      expect(
        difference(
          frame(),
          paint(50, 40, (x, y) => pixelAt(bare, 50 - x, 40 - y)),
        ),
      ).toBeLessThanOrEqual(1);
    },
  );

  test('it survives a lost context, and frees all that it made', async () => {
    const { renderer, composer, frame } = setUp();
    for (const degrees of [24, 5]) composer.addPass(new PmndrsRotatePass(degrees));
    const before = frame();
    const restore = await loseContext(renderer.getContext());
    composer.render();
    await restore();
    expect(difference(frame(), before)).toBe(0);

    for (const pass of composer.passes.splice(1)) pass.dispose();
    composer.addPass(new pmndrs.CopyPass());
    frame();
    const countLive = watchLiveObjects();
    const second = new PmndrsRotatePass(10, { scale: 0.2 });
    composer.addPass(second, 1);
    frame();
    expect(countLive()).toBeGreaterThan(10);
    second.dispose();
    expect(countLive()).toBe(0);
  });

  test('it names what it cannot work with', () => {
    expect(() => new PmndrsRotatePass(NaN)).toThrow(refusal('invalid-angle'));
    expect(() => new PmndrsRotatePass(1, { size: 'expand' })).toThrow(refusal('invalid-option', "the host's"));
  });
});
