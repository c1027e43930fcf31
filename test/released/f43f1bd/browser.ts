// Written against f43f1bd. It must never be edited: see docs/contributing.md.
import { rotate, rotateToBlob, RotationPass, RotationStream, Rotator, type TextureSource } from 'shear-rotate';
import {
  canvasOf,
  expectNear,
  expectSame,
  halves,
  pixelAt,
  readTexture,
  recordClip,
  RED,
  shown,
  uploadTexture,
} from '../support.js';

const picture = halves(64, 48);

const jpeg = await rotateToBlob(canvasOf(picture), 0, { type: 'image/jpeg', quality: 1 });
expectNear('a JPEG', pixelAt(await rotate(jpeg, 90, { backend: 'webgl' }), 24, 8), RED);

const rotator = new Rotator(document.createElement('canvas'));
rotator.setSource(await createImageBitmap(canvasOf(picture)));
expectSame('plan', rotator.draw(60, { size: 'same', pivot: { x: 32, y: 24 } }).width, 64);
expectNear('Rotator', pixelAt(await rotator.read(), 32, 8), RED);

// An app's drawing loop, started as soon as the video says that it has loaded.
const video = Object.assign(document.createElement('video'), { muted: true });
video.src = URL.createObjectURL(await recordClip(canvasOf(picture)));
await new Promise<void>((resolve, reject) => {
  const loop = (): void => {
    try {
      rotator.setSource(video);
      rotator.draw(90);
      if (pixelAt(shown(rotator.canvas), 24, 8)[0]! > 200) resolve();
      else requestAnimationFrame(loop);
    } catch (error) {
      reject(error);
    }
  };
  video.addEventListener('loadeddata', () => (loop(), void video.play()), { once: true });
});
rotator.dispose();

const gl = document.createElement('canvas').getContext('webgl2')!;
const pass = new RotationPass(gl);
const source: TextureSource = { texture: uploadTexture(gl, picture), width: 64, height: 48, origin: 'top-left' };
expectNear('RotationPass', pixelAt(readTexture(gl, pass.render(source, 60, { size: 'same' })), 32, 8), RED);
expectSame('renderTo', pass.renderTo(null, source, 90).height, 64);
pass.dispose();

const stream = new RotationStream((frame: VideoFrame): number => frame.timestamp, { size: 'expand' });
void stream.writable.getWriter().write(new VideoFrame(canvasOf(picture), { timestamp: 90 }));
const frame = (await stream.readable.getReader().read()).value!;
expectNear('RotationStream', pixelAt(shown(frame), 24, 8), RED);
frame.close();
