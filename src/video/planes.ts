import type { PatchMemory } from '../pixels/patch-memory.js';
import type { Patch } from '../pixels/patch.js';
import type { Matrix } from '../plan/geometry/matrix.js';
import type { Point, Size } from '../types.js';

/** One of the planar formats of WebCodecs. */
export interface PlanarFormat {
  name: VideoPixelFormat;
  bits: number;
  /** Pixels for each sample of chroma. */
  sampling: Point;
  hasAlpha: boolean;
}

/** A frame's picture: its luma, its two chromas, and its alpha if it has any. */
export interface Planes {
  planes: Patch[];
  /** What they are written as. */
  format: PlanarFormat;
  /** Of these planes' chroma, which is finer than the format's where they are made from RGB. */
  sampling: Point;
  colorSpace: VideoColorSpaceInit;
  /** From the luma to the frame as it is displayed. */
  toShown: Matrix;
}

/** NV12 counts as I420, whose chromas it interleaves. Undefined for RGB. */
export function planarFormatOf(format: string | null): PlanarFormat | undefined {
  const [name, digits, alpha, bits = 8] =
    /^I(420|422|444)(A)?(?:P(\d+))?$/.exec(format === 'NV12' ? 'I420' : `${format}`) ?? [];
  if (!name) return undefined;
  const sampling = { x: digits === '444' ? 1 : 2, y: digits === '420' ? 2 : 1 };
  return { name: name as VideoPixelFormat, bits: Number(bits), sampling, hasAlpha: !!alpha };
}

/** A plane's pixels for each of its samples. */
export function samplingOf(plane: number, chroma: Point): Point {
  return plane === 1 || plane === 2 ? chroma : { x: 1, y: 1 };
}

/** Planes of any content that lie end to end in one block, as a `VideoFrame` takes them. */
export function planesIn(memory: PatchMemory, size: Size, format: Omit<PlanarFormat, 'name'>): Patch[] {
  const sizes = Array.from({ length: format.hasAlpha ? 4 : 3 }, (_, plane) => {
    const { x, y } = samplingOf(plane, format.sampling);
    return { width: Math.ceil(size.width / x), height: Math.ceil(size.height / y) };
  });
  const length = sizes.reduce((sum, { width, height }) => sum + width * height, 0);
  const { data } = memory.patchFor(
    { x: 0, y: 0, width: length, height: 1 },
    { channels: 1, depth: format.bits > 8 ? 16 : 8 },
  );
  let end = 0;
  return sizes.map(({ width, height }) => {
    return { x: 0, y: 0, width, height, channels: 1, data: data.subarray(end, (end += width * height)) };
  });
}

/** The browser copies the planes, so their memory can be used again. */
export function frameOf(planes: Patch[], format: PlanarFormat, init: Partial<VideoFrameBufferInit> = {}): VideoFrame {
  const { width, height, data } = planes[0]!;
  return new VideoFrame(data.buffer, {
    timestamp: 0,
    ...init,
    format: format.name,
    codedWidth: width,
    codedHeight: height,
  });
}

export function timingOf({ timestamp, duration }: VideoFrame): { timestamp: number; duration?: number } {
  return duration === null ? { timestamp } : { timestamp, duration };
}
