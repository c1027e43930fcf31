import { findTilt, rotate, rotateToBlob, Rotator, type FrameSource, type Size } from 'shear-rotate';
import { ImageDrawer } from 'shear-rotate/canvas';
import { RotationPool } from 'shear-rotate/pool';
import { BOARD, createBoard, photoFile } from '../drawer.js';
import { longestStallOf, race, round, type Table } from '../measure.js';
import type { Photo } from '../photos.js';

const PHOTO = { width: 4000, height: 3000 };
const UHD = { width: 3840, height: 2160 };
const [DEGREES, CROP] = [2.5, { size: 'crop' }] as const;
const [PEER, UHD_PEER] = ['canvas in memory', '4K canvas in memory'];

type Source = FrameSource | Blob;
type Door = (source: Source) => unknown;

function canvasOf(picture: CanvasImageSource, size: Size, willReadFrequently?: boolean): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), size);
  canvas.getContext('2d', { willReadFrequently })!.drawImage(picture, 0, 0, size.width, size.height);
  return canvas;
}

function webGlCanvasOf(picture: TexImageSource): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), PHOTO);
  const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true, antialias: false })!;
  const { width, height } = PHOTO;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, picture);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.blitFramebuffer(0, 0, width, height, 0, height, width, 0, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  return canvas;
}

/** In I420, as a decoder gives it. */
function frameOf(canvas: HTMLCanvasElement): VideoFrame {
  const { width, height, data } = canvas.getContext('2d')!.getImageData(0, 0, UHD.width, UHD.height);
  const planes = new Uint8Array(1.5 * width * height).map((_, n) => (n < width * height ? data[4 * n + 1]! : 120));
  return new VideoFrame(planes, { format: 'I420', codedWidth: width, codedHeight: height, timestamp: 0 });
}

/** A paused video of a short recording. */
async function videoOf(canvas: HTMLCanvasElement): Promise<HTMLVideoElement> {
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm;codecs=vp8' });
  const repaint = setInterval(() => canvas.getContext('2d')!.fillRect(0, 0, 1, 1), 200);
  const recorded = new Promise<BlobEvent>((resolve) => recorder.addEventListener('dataavailable', resolve));
  recorder.start();
  setTimeout(() => (recorder.stop(), clearInterval(repaint)), 4000);
  const video = Object.assign(document.createElement('video'), { src: URL.createObjectURL((await recorded).data) });
  await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
  return video;
}

async function sourcesOf(file: Blob): Promise<Record<string, Source>> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode();
  const [inMemory, onGpu, uhd] = [canvasOf(image, PHOTO, true), canvasOf(image, PHOTO), canvasOf(image, UHD, true)];
  return {
    [PEER]: inMemory,
    'default canvas': onGpu,
    'WebGL canvas': webGlCanvasOf(image),
    'bitmap in memory': await createImageBitmap(file),
    'bitmap of a default canvas': await createImageBitmap(onGpu),
    '<img>': image,
    'JPEG file': file,
    pixels: inMemory.getContext('2d')!.getImageData(0, 0, PHOTO.width, PHOTO.height),
    [UHD_PEER]: uhd,
    '4K VideoFrame': frameOf(uhd),
    '4K VideoFrame of a canvas': new VideoFrame(canvasOf(image, UHD), { timestamp: 0 }),
    '4K <video>': await videoOf(uhd),
  };
}

/** Until a new drawer has drawn it sharp, at a quarter of its size. */
async function sharpen(source: Source): Promise<void> {
  const [drawer, board] = [new ImageDrawer({ versionOf: () => 1 }), createBoard()];
  await new Promise<void>((resolve) => {
    const paint = (): void => {
      board.setTransform(new DOMMatrix().rotate(DEGREES).scale(BOARD.height / PHOTO.height));
      board.drawImage(source as CanvasImageSource, 0, 0);
    };
    drawer.attach(board, { redraw: () => resolve(paint()) });
    paint();
  });
  drawer.dispose();
}

export async function measure(photos: Photo[]): Promise<Table> {
  const sources = await sourcesOf(await photoFile(photos, PHOTO));
  const [pool, rotator] = [new RotationPool({ workers: 1 }), new Rotator()];
  const jpeg = { ...CROP, type: 'image/jpeg' };
  const doors: Record<string, Door> = {
    rotate: (source) => rotate(source, DEGREES, CROP),
    rotateToBlob: (source) => rotateToBlob(source, DEGREES, jpeg),
    findTilt: (source) => findTilt(source),
    pool: (source) => pool.rotateToBlob(source, DEGREES, jpeg),
    Rotator(source) {
      rotator.setSource(source as FrameSource);
      rotator.draw(DEGREES, { size: BOARD, scale: 'cover' });
      return rotator.read();
    },
    ImageDrawer: sharpen,
  };
  const takes = (door: string, source: Source): boolean =>
    source instanceof Blob ? !/Rotator|Drawer/.test(door) : !(source instanceof ImageData && door === 'ImageDrawer');

  const rows: Table['rows'] = Object.fromEntries(Object.keys(sources).map((kind) => [kind, {}]));
  for (const [door, use] of Object.entries(doors)) {
    const taken = Object.entries(sources).filter(([, source]) => takes(door, source));
    const stalls: Record<string, number> = {};
    const runs = taken.map(([kind, source]) => [
      kind,
      async () => (stalls[kind] = await longestStallOf(() => use(source))),
    ]);
    const times = await race(Object.fromEntries(runs), 3);
    for (const [kind, ms] of Object.entries(times)) {
      const ratio = ms / times[kind.startsWith('4K') ? UHD_PEER : PEER]!;
      rows[kind]![door] = `${round(ratio, 2)} (${round(ms, 0)}, ${round(stalls[kind]!, 0)})`;
    }
  }
  pool.dispose();
  rotator.dispose();
  return { title: 'Each source through each door: time over a canvas in memory (ms, longest stall)', rows };
}
