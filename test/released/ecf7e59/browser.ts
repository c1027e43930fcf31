// Written against ecf7e59. It must never be edited: see docs/contributing.md.
import { Container, Sprite, Texture, WebGLRenderer } from 'pixi.js';
import { RotationPass, Rotator } from 'shear-rotate';
import { RotateFilter } from 'shear-rotate/pixi';
import { RotatePass } from 'shear-rotate/three';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { BLUE, canvasOf, expectNear, expectSame, halves, pixelAt, RED, shown, uploadTexture } from '../support.js';

const picture = halves(32, 32);

function expectRedAboveBlue(name: string, canvas: CanvasImageSource): void {
  const pixels = shown(canvas);
  expectNear(name, [...pixelAt(pixels, 16, 8), ...pixelAt(pixels, 16, 24)], [...RED, ...BLUE]);
}

const rotator = new Rotator();
const framing = { size: { width: 32, height: 32 }, scale: 'cover' } as const;
await rotator.prepare(framing);
rotator.setSource(halves(320, 320));
rotator.draw(60, framing);
expectRedAboveBlue('a Rotator that zooms', rotator.canvas);
rotator.dispose();

const gl = Object.assign(document.createElement('canvas'), { width: 32, height: 32 }).getContext('webgl2')!;
const pass = new RotationPass(gl);
const source = { texture: uploadTexture(gl, picture), width: 32, height: 32 };
await pass.prepare(source);
const width: number = pass.batch(() => pass.renderTo(null, source, 60, { size: 'same', at: { x: 0, y: 0 } }).width);
expectSame('a batch', width, 32);
expectRedAboveBlue('a batch', gl.canvas);

const three = new THREE.WebGLRenderer();
three.setSize(32, 32);
const scene = Object.assign(new THREE.Scene(), { background: new THREE.CanvasTexture(canvasOf(picture)) });
const composer = new EffectComposer(three);
const rotatePass = new RotatePass(0, { filter: 'cubic' });
composer.addPass(new RenderPass(scene, new THREE.PerspectiveCamera()));
composer.addPass(rotatePass);
rotatePass.degrees += 60;
composer.render();
expectRedAboveBlue('three.js', three.domElement);

const pixi = new WebGLRenderer();
await pixi.init({ width: 32, height: 32 });
const sprite = new Sprite(Texture.from(canvasOf(picture)));
const filter = new RotateFilter();
filter.degrees += 60;
filter.options = { filter: 'nearest' };
sprite.filters = [filter];
pixi.render(new Container({ children: [sprite] }));
expectRedAboveBlue('PixiJS', pixi.canvas);
