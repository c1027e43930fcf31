// Written against c400300. It must never be edited: see docs/contributing.md.
import { Container, Sprite, Texture, WebGLRenderer } from 'pixi.js';
import { EffectComposer, RenderPass } from 'postprocessing';
import { rotate, RotationPass, RotationStream, Rotator, rotateToBlob } from 'shear-rotate';
import { ImageDrawer } from 'shear-rotate/canvas';
import { RotateFilter, type HostOptions as PixiOptions } from 'shear-rotate/pixi';
import { RotatePass, type HostOptions } from 'shear-rotate/postprocessing';
import { TextureRotator, type HostOptions as ThreeOptions } from 'shear-rotate/three';
import * as THREE from 'three';
import {
  BLUE,
  canvasOf,
  expectNear,
  expectSame,
  halves,
  pixelAt,
  readTexture,
  RED,
  shown,
  uploadTexture,
} from '../support.js';

const picture = halves(32, 32);
const turn = new DOMMatrix().translate(16, 16).rotate(60).translate(-16, -16);

function expectRedAboveBlue(name: string, pixels: { width: number; data: ArrayLike<number> }): void {
  expectNear(name, [...pixelAt(pixels, 16, 8), ...pixelAt(pixels, 16, 24)], [...RED, ...BLUE]);
}

function expectFilledCorner(name: string, pixels: { width: number; data: ArrayLike<number> }): void {
  expectRedAboveBlue(name, pixels);
  expectNear(`the corner of ${name}`, pixelAt(pixels, 0, 0), RED);
}

const options = { size: 'same', filter: 'finest', light: 'linear', edges: 'mirror' } as const;
expectFilledCorner('a job', await rotate(canvasOf(picture), turn, { ...options, backend: 'webgl' }));

const rotator = new Rotator();
await rotator.prepare({ ...options, scale: 1 });
rotator.setSource(picture);
rotator.draw(turn, options);
expectFilledCorner('a Rotator', await rotator.read());
expectSame('within in a Rotator', rotator.draw(0, { within: { width: 8 } }).height, 8);
rotator.dispose();

const gl = document.createElement('canvas').getContext('webgl2')!;
const source = { texture: uploadTexture(gl, picture), width: 32, height: 32 };
const filled = readTexture(gl, new RotationPass(gl).render(source, turn, { size: 'same', fillValue: 7 }));
expectRedAboveBlue('a RotationPass', filled);
expectSame('fillValue in a RotationPass', pixelAt(filled, 0, 0), [7, 7, 7, 7]);

for (const transform of [turn, (frame: VideoFrame) => turn.translate(frame.timestamp)]) {
  const stream = new RotationStream(transform, { edges: 'clamp' });
  void stream.writable.getWriter().write(new VideoFrame(canvasOf(picture), { timestamp: 0 }));
  const frame = (await stream.readable.getReader().read()).value!;
  expectFilledCorner('a RotationStream', shown(frame));
  frame.close();
}

const jpeg = await rotateToBlob(picture, 0, { type: 'image/jpeg', quality: 1 });
expectRedAboveBlue('lossless', await rotate(await rotateToBlob(jpeg, 90, { lossless: true }), 0));

const drawer = new ImageDrawer({ filter: 'cubic', light: 'linear', maxBytes: 2 ** 24 });
const photo = await createImageBitmap(canvasOf(halves(320, 320)));
const context = new OffscreenCanvas(32, 32).getContext('2d')!;
context.setTransform(turn);
const isOurs: boolean = drawer.drawImage(context, photo, 0, 0, 32, 32);
expectSame('who draws', [isOurs, drawer.drawImage(context, photo, 999, 999)], [true, false]);
expectRedAboveBlue('an ImageDrawer', shown(context.canvas));
const attached = canvasOf(picture).getContext('2d')!;
const detach: () => void = drawer.attach(attached);
attached.setTransform(turn);
attached.drawImage(photo, 0, 0, 320, 320, 0, 0, 32, 32);
expectRedAboveBlue('an attached context', shown(attached.canvas));
detach();
const detachers: (() => void)[] = [attached].map(drawer.attach.bind(drawer));
for (const each of detachers) each();
drawer.dispose();
new ImageDrawer().dispose();

const three = new THREE.WebGLRenderer();
three.setSize(32, 32);
const camera = new THREE.PerspectiveCamera();
const texture = Object.assign(new THREE.CanvasTexture(canvasOf(picture)), { colorSpace: THREE.SRGBColorSpace });
const textureRotator = new TextureRotator(three);
const threeOptions: ThreeOptions = { edges: 'mirror' };
const turned: THREE.Texture = textureRotator.render(texture, turn, { ...threeOptions, size: 'same' });
three.render(Object.assign(new THREE.Scene(), { background: turned }), camera);
expectFilledCorner('a TextureRotator', shown(three.domElement));
textureRotator.dispose();

const composer = new EffectComposer(three);
const hostOptions: HostOptions = { edges: 'mirror' };
const pass = new RotatePass(0, { filter: 'cubic' });
composer.addPass(new RenderPass(Object.assign(new THREE.Scene(), { background: texture }), camera));
composer.addPass(pass);
pass.degrees += 60;
pass.options = hostOptions;
composer.render();
expectFilledCorner('the pmndrs composer', shown(three.domElement));
composer.dispose();

const pixi = new WebGLRenderer();
await pixi.init({ width: 32, height: 32 });
const sprite = new Sprite(Texture.from(canvasOf(picture)));
const pixiOptions: PixiOptions = { edges: 'mirror', light: 'linear' };
sprite.filters = [new RotateFilter(60, pixiOptions)];
pixi.render(new Container({ children: [sprite] }));
expectFilledCorner('PixiJS', shown(pixi.canvas));
