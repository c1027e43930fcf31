import * as PIXI from 'pixi.js';
import * as pmndrs from 'postprocessing';
import { RotateFilter } from 'shear-rotate/pixi';
import { RotatePass as PmndrsRotatePass } from 'shear-rotate/postprocessing';
import { RotatePass, TextureRotator } from 'shear-rotate/three';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { ClearMaskPass, MaskPass } from 'three/addons/postprocessing/MaskPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/cases.js';
import { callsOf, isCostly, isQuery, readCanvas, watchComplaints } from '../support/gl.js';
import { difference, noise, paint, pixelAt } from '../support/pictures.js';
import { createRenderer as createPixi, textureOf } from '../support/pixi.js';
import { createRenderer, flatCamera, lampScene } from '../support/three.js';

const SIDE = 64;

function disposedLater(adapter) {
  onTestFinished(() => adapter.dispose());
  return adapter;
}

function photoOf({ width, height, data }, format = THREE.RGBAFormat) {
  const texture = new THREE.DataTexture(new Uint8Array(data), width, height, format);
  return Object.assign(texture, { needsUpdate: true });
}

function quadOf(settings, side = 2) {
  return new THREE.Mesh(new THREE.PlaneGeometry(side, side), new THREE.MeshBasicMaterial(settings));
}

describe('a TextureRotator', () => {
  const VIEW = { size: { width: SIDE, height: SIDE }, scale: 0.2 };

  test.each([
    ['RGBA', THREE.RGBAFormat],
    ['one channel', THREE.RedFormat],
  ])(
    'once prepared for %s, makes and asks nothing, and keeps its levels until the version changes',
    async (_, format) => {
      const renderer = createRenderer(SIDE, SIDE);
      const gl = renderer.getContext();
      const [rotator, texture] = [disposedLater(new TextureRotator(renderer)), photoOf(noise(400, 400), format)];
      await rotator.prepare(texture, { ...VIEW, version: texture.version });
      const frame = (version) => callsOf(gl, () => rotator.render(texture, 30, { ...VIEW, version }));
      const kept = frame(texture.version);
      expect(kept.filter((name) => isQuery(name) || isCostly(name))).toEqual([]);
      const draws = (calls) => calls.filter((name) => name === 'drawArrays').length;
      expect(draws(kept)).toBeLessThan(draws(frame(undefined)));

      frame(texture.version);
      texture.image.data.fill(255);
      texture.needsUpdate = true;
      renderer.render(
        quadOf({ map: rotator.render(texture, 30, { ...VIEW, version: texture.version }) }),
        flatCamera(),
      );
      expect(pixelAt(readCanvas(gl), 30, 30)[0]).toBe(255);
    },
  );

  test('shares its scratch and programs with another', () => {
    const renderer = createRenderer(SIDE, SIDE);
    const texture = photoOf(noise(100, 100));
    const [, second] = [0, 1].map(() => {
      const rotator = disposedLater(new TextureRotator(renderer));
      return callsOf(renderer.getContext(), () => rotator.render(texture, 30, VIEW));
    });
    expect(second.filter((name) => /texStorage3D|linkProgram/.test(name))).toEqual([]);
  });

  test("between two renders, it changes nothing of three.js's blending, scissor, clear colour, depth or target", () => {
    const renderer = createRenderer(SIDE, SIDE);
    const [rotator, texture] = [disposedLater(new TextureRotator(renderer)), photoOf(noise(20, 20))];
    const target = new THREE.WebGLRenderTarget(SIDE, SIDE);
    const scene = new THREE.Scene().add(
      quadOf({ map: texture }, 1).translateZ(0.5),
      quadOf({ color: 0x203040 }, 1.5),
      quadOf({ color: 0x804000, blending: THREE.AdditiveBlending, transparent: true }, 1)
        .translateX(0.4)
        .translateZ(0.2),
    );
    const copy = quadOf({ map: target.texture, transparent: true });
    renderer.setClearColor(0x3050a0, 0.5);
    renderer.setScissor(4, 6, 50, 40);
    const frame = (between) => {
      renderer.setScissorTest(false);
      renderer.clear();
      renderer.setRenderTarget(target);
      between();
      renderer.clear();
      renderer.render(scene, flatCamera());
      renderer.setRenderTarget(null);
      renderer.setScissorTest(true);
      between();
      renderer.render(copy, flatCamera().rotateZ(0.3));
      return readCanvas(renderer.getContext());
    };
    const expected = frame(() => {});
    expect(
      difference(
        frame(() => rotator.render(texture, 30)),
        expected,
      ),
    ).toBe(0);
  });
});

const COMPOSERS = {
  "three.js's": {
    Pass: RotatePass,
    create: (renderer) =>
      new EffectComposer(renderer, new THREE.WebGLRenderTarget(SIDE, SIDE, { stencilBuffer: true })),
    passes: { RenderPass, MaskPass, ClearMaskPass, LastPass: OutputPass },
  },
  'the pmndrs': {
    Pass: PmndrsRotatePass,
    create: (renderer) => new pmndrs.EffectComposer(renderer, { stencilBuffer: true }),
    passes: { ...pmndrs, LastPass: pmndrs.CopyPass },
  },
};

describe.each(Object.entries(COMPOSERS))('in %s composer', (_, { Pass, create, passes }) => {
  function setUp(...middle) {
    // Clearing would wipe a mask.
    const renderer = Object.assign(createRenderer(SIDE, SIDE), { autoClear: false });
    const composer = create(renderer);
    const scene = new THREE.Scene().add(quadOf({ map: photoOf(noise(8, 8, 255)) }));
    for (const pass of [new passes.RenderPass(scene, flatCamera()), ...middle]) composer.addPass(pass);
    const gl = renderer.getContext();
    return { gl, renderer, scene, composer, frame: () => (composer.render(), readCanvas(gl)) };
  }

  test.each(['last', 'not last'])('a prepared pass that is %s makes and asks nothing', async (place) => {
    const { gl, renderer, scene, composer, frame } = setUp(...(place === 'last' ? [] : [new passes.LastPass()]));
    for (let n = 0; n < 2; n++) frame();
    // The scene has a program of its own for a buffer, which is not the pass's to prepare.
    renderer.setRenderTarget(disposedLater(new THREE.WebGLRenderTarget(1, 1)));
    renderer.render(scene, flatCamera());
    renderer.setRenderTarget(null);
    const pass = disposedLater(new Pass(30, { scale: 'cover' }));
    if (place === 'last') composer.addPass(pass);
    else composer[composer.insertPass ? 'insertPass' : 'addPass'](pass, 1);
    await pass.prepare(composer);
    const first = callsOf(gl, () => composer.render());
    expect(first.filter((name) => /^(link|texStorage|texImage)/.test(name))).toEqual([]);
    expect(callsOf(gl, () => composer.render()).filter((name) => isQuery(name) || isCostly(name))).toEqual([]);
    await expect(pass.prepare()).rejects.toEqual(refusal('invalid-option', 'composer'));
  });

  test('under a mask, two passes turn only what the mask covers', () => {
    const turns = () => [90, 90].map((degrees) => disposedLater(new Pass(degrees)));
    const mask = new passes.MaskPass(lampScene(1, true), flatCamera());
    const [bare, turned, masked] = [[], turns(), [mask, ...turns(), new passes.ClearMaskPass()]].map((middle) => {
      const { frame } = setUp(...middle, new passes.LastPass());
      return (frame(), frame());
    });
    const isCovered = (x, y) => Math.max(Math.abs(x - SIDE / 2), Math.abs(y - SIDE / 2)) < SIDE / 8;
    expect(
      difference(
        masked,
        paint(SIDE, SIDE, (x, y) => pixelAt(isCovered(x, y) ? turned : bare, x, y)),
      ),
    ).toBeLessThanOrEqual(1);
  });
});

describe('a RotateFilter', () => {
  test('once prepared, compiles and allocates nothing, and asks nothing where PixiJS can reset its state', async () => {
    const renderer = await createPixi({ width: SIDE, height: SIDE });
    const sprite = new PIXI.Sprite(textureOf(noise(40, 30)));
    const stage = new PIXI.Container({ children: [sprite] });
    renderer.render(stage);
    const filter = new RotateFilter(30);
    await filter.prepare(renderer, sprite);
    sprite.filters = [filter];
    const calls = callsOf(renderer.gl, () => renderer.render(stage));
    expect(calls.filter((name) => /^(link|texImage|texStorage)/.test(name))).toEqual([]);
    expect(calls.some(isQuery)).toBe(!('resetState' in renderer.renderTarget.adaptor));
    await expect(filter.prepare({})).rejects.toEqual(refusal('no-webgl2'));
  });

  test('inside a mask, and among blended siblings, the frame is that of a turned sprite', async () => {
    const renderer = await createPixi({ width: SIDE, height: SIDE });
    const complaints = watchComplaints();
    const [turned, filtered] = [{ angle: 90 }, { filters: [new RotateFilter(90)] }].map((turn) => {
      const sprite = new PIXI.Sprite({ texture: textureOf(noise(30, 30, 255)), anchor: 0.5, x: 30, y: 30, ...turn });
      const bar = (y, blendMode) => new PIXI.Graphics({ blendMode }).rect(0, y, SIDE, 8).fill(0x406020);
      const mask = new PIXI.Graphics().circle(30, 30, 17).fill(0xffffff);
      const inside = new PIXI.Container({ children: [bar(16, 'add'), sprite, bar(30, 'add'), mask], mask });
      const stage = new PIXI.Container({ children: [bar(10, 'normal'), inside, bar(40, 'multiply')] });
      for (let n = 0; n < 2; n++) renderer.render(stage);
      return readCanvas(renderer.gl);
    });
    expect([difference(filtered, turned), complaints()]).toEqual([0, []]);
  });
});
