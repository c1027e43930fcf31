// Written against e01db95. It must never be edited: see docs/contributing.md.
import { rotateFrame, RotationPass, RotationStream } from 'shear-rotate';
import { ImageDrawer } from 'shear-rotate/canvas';
import { RotationPool } from 'shear-rotate/pool';
import { BLUE, canvasOf, expectNear, expectSame, halves, pixelAt, RED, shown, uploadTexture } from '../support.js';

const picture = halves(32, 32);

function expectRedAboveBlue(name: string, image: ImageData): void {
  expectNear(name, [...pixelAt(image, 16, 4), ...pixelAt(image, 16, 28)], [...RED, ...BLUE]);
}

const pool = new RotationPool();
expectRedAboveBlue('a pool', await pool.rotate(canvasOf(picture), 90));
pool.dispose();

const frame = new VideoFrame(canvasOf(picture), { timestamp: 7 });
const planes: VideoFrame = await rotateFrame(frame, 90);
expectSame('rotateFrame', [planes.format, planes.timestamp], ['I420', 7]);
planes.close();
const { readable, writable } = new RotationStream(90, { output: 'yuv', backend: 'cpu' });
void writable.getWriter().write(frame);
const streamed = (await readable.getReader().read()).value!;
expectSame('a stream of planes', streamed.format, 'I420');
streamed.close();

const drawer = new ImageDrawer({ versionOf: () => 1 });
const [large, context] = [canvasOf(halves(320, 320)), canvasOf(picture).getContext('2d')!];
function paint(): void {
  context.setTransform(0, 1, -1, 0, 32, 0);
  context.drawImage(large, 0, 0, 32, 32);
}
drawer.attach(context, { redraw: paint });
paint();
expectRedAboveBlue('a drawer that redraws', shown(context.canvas));
drawer.dispose();

// Two passes of one context were independent, and each put the state back.
const gl = new OffscreenCanvas(32, 32).getContext('webgl2')!;
const source = { width: 32, height: 32, texture: uploadTexture(gl, picture) };
const [first, second] = [new RotationPass(gl), new RotationPass(gl)];
await first.prepare(source, { filter: 'cubic' });
first.dispose();
gl.enable(gl.BLEND);
second.renderTo(null, source, 90);
expectSame('the state', gl.isEnabled(gl.BLEND), true);
expectRedAboveBlue('a second pass', shown(gl.canvas));
