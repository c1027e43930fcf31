import { jpegKernels, MATRIX_ONE, type ColorMatrix } from '../../files/browser-codecs/jpeg-kernels.js';
import { planesReader } from '../../files/browser-codecs/planes-reader.js';
import { readAndClose, type PatchReader } from '../../pixels/patch-reader.js';
import { captureBitmap } from '../../sources/capture.js';
import { snapshotOf } from '../../sources/snapshot.js';
import { shownSizeOf } from '../../sources/video-frame.js';
import { lumaSharesOf } from '../../video/yuv.js';

// A frame whose planes are in memory need not go to the GPU and back, if our conversion is the browser's.

const PROBE_SIDE = 32;

/** In levels: what two conversions may differ by. Each rounds its chroma, whose error counts twice in blue. */
const ROUNDING = 4;

/** By a frame's colour tags. */
const verdicts = new Map<string, Promise<boolean>>();

/** Reads an I420 frame of our own as a canvas would show it, and takes it over. */
export async function openFrame(frame: VideoFrame, colorSpace: PredefinedColorSpace): Promise<PatchReader> {
  if (colorSpace !== 'srgb') return byCanvas(frame, colorSpace);
  const tags = frame.colorSpace.toJSON();
  const key = JSON.stringify(tags);
  if (!verdicts.has(key))
    verdicts.set(
      key,
      convertsAsShown(tags).catch(() => false),
    );
  return (await verdicts.get(key)) ? byPlanes(frame) : byCanvas(frame, colorSpace);
}

function byPlanes(frame: VideoFrame): PatchReader {
  return planesReader(frame, shownSizeOf(frame), { x: 2, y: 2 }, 1, matrixOf(frame.colorSpace));
}

async function byCanvas(frame: VideoFrame, colorSpace: PredefinedColorSpace): Promise<PatchReader> {
  const captured = await captureBitmap(frame, shownSizeOf(frame), colorSpace).finally(() => frame.close());
  return snapshotOf(captured, colorSpace);
}

function matrixOf(tags: VideoColorSpaceInit): ColorMatrix {
  const [red, green, blue] = lumaSharesOf(tags);
  const [black, lumaSteps, chromaSteps] = tags.fullRange ? [0, 255, 255] : [16, 219, 224];
  const weightOf = (share: number, steps = chromaSteps): number => Math.round((MATRIX_ONE * share * 255) / steps);
  const [redByRed, blueByBlue] = [2 * (1 - red), 2 * (1 - blue)];
  return [
    black,
    weightOf(1, lumaSteps),
    weightOf(redByRed),
    weightOf((-blueByBlue * blue) / green),
    weightOf((-redByRed * red) / green),
    weightOf(blueByBlue),
  ];
}

/** It fails where the browser also converts primaries or a transfer curve, or does not interpolate chroma as we do. */
async function convertsAsShown(colorSpace: VideoColorSpaceInit): Promise<boolean> {
  if (!jpegKernels()) return false;
  const noise = new Uint8Array(1.5 * PROBE_SIDE ** 2).map((_, n) => Math.imul(n * n, 0x9e3779b1) >>> 24);
  const frame = new VideoFrame(noise, {
    format: 'I420',
    codedWidth: PROBE_SIDE,
    codedHeight: PROBE_SIDE,
    timestamp: 0,
    colorSpace,
  });
  const [ours, shown] = await Promise.all([
    readAndClose(byPlanes(frame.clone())),
    byCanvas(frame, 'srgb').then(readAndClose),
  ]);
  return ours.every((level: number, n: number) => Math.abs(level - shown[n]!) <= ROUNDING);
}
