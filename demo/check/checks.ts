import {
  rotate,
  rotatePixels,
  rotateToBlob,
  RotationStream,
  Rotator,
  type Filter,
  type Pixels,
  type RotateOptions,
} from 'shear-rotate';
import { canvasOf, drawn, pixelsOf } from '../samples/canvas.js';

/** Gives what it measured. It throws if that is wrong, or an `Unavailable` if the browser has no way to run it. */
export type Check = () => Promise<string>;

export class Unavailable extends Error {}

const FILTERS: Filter[] = ['nearest', 'linear', 'cubic', 'lanczos', 'sinc'];

function noise(width: number, height: number, alpha?: number): ImageData {
  let state = 1986;
  const data = new Uint8ClampedArray(4 * width * height);
  return new ImageData(
    data.map((_, i) => (i % 4 === 3 && alpha) || (state = Math.imul(state, 1_664_525) + 1_013_904_223) >>> 24),
    width,
    height,
  );
}

/** Throws if two pictures are further apart than this many levels. Where any are allowed, colour counts by its alpha. */
function compare(got: Pixels, wanted: Pixels, allowed: number): string {
  if (got.width !== wanted.width || got.height !== wanted.height)
    throw new Error(`${got.width}×${got.height}, not ${wanted.width}×${wanted.height}`);
  const full = wanted.data instanceof Float32Array ? 1 : 255;
  let largest = 0;
  for (let i = 0; i < wanted.data.length; i++) {
    const weight = allowed > 0 && i % 4 < 3 ? wanted.data[i | 3]! / full : 1;
    largest = Math.max(largest, (255 / full) * weight * Math.abs(got.data[i]! - wanted.data[i]!));
  }
  const text = `off by ${Number(largest.toFixed(2))} of ${allowed} allowed`;
  if (largest <= allowed) return text;
  throw new Error(text);
}

function agreement(source: () => Pixels, degrees: number, options: RotateOptions): Check {
  return async () => {
    const picture = source();
    const onGpu = await rotate(picture, degrees, { ...options, backend: 'webgl' });
    return compare(onGpu, rotatePixels(picture, degrees, options), options.filter === 'nearest' ? 0 : 1);
  };
}

async function withRotator<T>(work: (rotator: Rotator) => Promise<T>): Promise<T> {
  const rotator = new Rotator();
  return work(rotator).finally(() => rotator.dispose());
}

/** Each quarter has its own colour, so that a flip shows even after a lossy encoding. */
function quarters(): HTMLCanvasElement {
  return drawn(64, 48, (context) =>
    ['#c33', '#3c3', '#33c', '#ccc'].forEach((color, n) => {
      context.fillStyle = color;
      context.fillRect(32 * (n % 2), 24 * (n >> 1), 32, 24);
    }),
  );
}

/** Of the middles of the quarters, after a quarter turn. */
function compareQuarters(got: Pixels): string {
  const middles = ({ width, height, data }: Pixels): Pixels => {
    const starts = [1, 3].flatMap((row) => [1, 3].map((column) => row * height * width + column * width));
    return {
      width: 2,
      height: 2,
      data: Uint8Array.from(starts.flatMap((start) => [...data.subarray(start, start + 4)])),
    };
  };
  return compare(middles(got), middles(rotatePixels(pixelsOf(quarters()), 90)), 12);
}

export const CHECKS: Record<string, Check> = {
  ...Object.fromEntries(
    FILTERS.map((filter) => [`GPU and CPU agree: ${filter}`, agreement(() => noise(701, 530), -125, { filter })]),
  ),
  'GPU and CPU agree: reduced': agreement(() => noise(701, 530), 17, { scale: 0.2, flip: 'horizontal' }),
  'GPU and CPU agree: enlarged': agreement(() => noise(90, 70), 17, { scale: 2.7 }),
  'GPU and CPU agree: floats': agreement(
    () => ({ width: 90, height: 70, data: Float32Array.from(noise(90, 70).data, (byte) => byte / 255) }),
    30,
    {},
  ),

  'A round trip on the GPU is exact': async () => {
    const options = { filter: 'nearest', backend: 'webgl' } as const;
    const turned = await rotate(noise(701, 530), 33, options);
    return compare(await rotate(turned, -33, { ...options, size: { width: 701, height: 530 } }), noise(701, 530), 0);
  },
  'A Rotator draws what the CPU does': () =>
    withRotator(async (rotator) => {
      const options = { size: { width: 320, height: 240 }, scale: 'cover' } as const;
      rotator.setSource(noise(1201, 900));
      rotator.draw(-8, options);
      return compare(await rotator.read(), rotatePixels(noise(1201, 900), -8, options), 1);
    }),

  'A stored PNG turns back exactly': async () => {
    const file = await rotateToBlob(noise(57, 40), 71, { filter: 'nearest' });
    return compare(await rotate(file, -71, { filter: 'nearest', size: { width: 57, height: 40 } }), noise(57, 40), 0);
  },
  'A JPEG is written and read': async () =>
    compareQuarters(await rotate(await rotateToBlob(quarters(), 90, { type: 'image/jpeg' }), 0)),
  'A canvas is read': async () => compare(await rotate(canvasOf(noise(57, 40, 255)), 0), noise(57, 40, 255), 0),

  "A <video>'s first frame is upright": async () => {
    const canvas = quarters();
    const video = Object.assign(document.createElement('video'), { muted: true, playsInline: true });
    if (!canvas.captureStream || !video.requestVideoFrameCallback)
      throw new Unavailable('no captureStream or requestVideoFrameCallback');
    const stream = (video.srcObject = canvas.captureStream());
    // A stream has frames only while its canvas is drawn on.
    const timer = setInterval(() => canvas.getContext('2d')!.drawImage(canvas, 0, 0), 30);
    try {
      await new Promise((resolve, reject) => {
        video.requestVideoFrameCallback(resolve);
        video.play().catch((error: Error) => reject(new Unavailable(error.message)));
        setTimeout(() => reject(new Unavailable('the video did not start')), 8000);
      });
      return compareQuarters(await rotate(video, 90));
    } finally {
      clearInterval(timer);
      for (const track of stream.getTracks()) track.stop();
    }
  },
  "A RotationStream's frames are upright": async () => {
    if (typeof VideoFrame === 'undefined') throw new Unavailable('no VideoFrame');
    const { readable, writable } = new RotationStream(90, { size: 'expand' });
    const reader = readable.getReader();
    const written = writable.getWriter().write(new VideoFrame(await createImageBitmap(quarters()), { timestamp: 0 }));
    const [{ value: frame }] = await Promise.all([reader.read(), written]);
    await reader.cancel();
    return compareQuarters(await rotate(frame!, 0).finally(() => frame!.close()));
  },

  'Speed, a 1080p frame at 30°': () =>
    withRotator(async (rotator) => {
      const picture = canvasOf(noise(1920, 1080, 255));
      const bitmap = await createImageBitmap(picture);
      const gl = rotator.canvas.getContext('webgl2') as WebGL2RenderingContext;
      const context = Object.assign(document.createElement('canvas'), { width: 1920, height: 1080 }).getContext('2d')!;
      rotator.setSource(picture);
      const ours = await millisecondsOf(
        () => rotator.draw(30, { size: 'same' }),
        () => {
          gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        },
      );
      context.setTransform(...rotator.draw(30, { size: 'same' }).matrix);
      // Read through another canvas, as a browser moves one that is read often to the CPU.
      const theirs = await millisecondsOf(
        () => context.drawImage(bitmap, 0, 0),
        () => pixelsOf(drawn(1, 1, (probe) => probe.drawImage(context.canvas, 0, 0))),
      );
      bitmap.close();
      return `lanczos ${ours.toFixed(1)} ms, Canvas 2D ${theirs.toFixed(1)} ms: ${(ours / theirs).toFixed(1)} times as long`;
    }),
};

/** A slow device is not kept at its speed check for much longer than this. */
const PATIENCE_MS = 500;

/** The median time of a frame, over up to five batches that each end by waiting for the GPU. */
async function millisecondsOf(draw: () => unknown, finish: () => unknown): Promise<number> {
  const FRAMES = 4;
  const times: number[] = [];
  // The first frame compiles and allocates.
  draw();
  finish();
  const end = performance.now() + PATIENCE_MS;
  do {
    await new Promise((resolve) => setTimeout(resolve));
    const start = performance.now();
    for (let frame = 0; frame < FRAMES; frame++) draw();
    finish();
    times.push((performance.now() - start) / FRAMES);
  } while (times.length < 5 && performance.now() < end);
  return times.sort((a, b) => a - b)[times.length >> 1]!;
}
