import { boundsOf, boxOf, cornersOf, grow, type Box } from '../../plan/geometry/box.js';
import { createContext2d, resizeCanvas, type Canvas, type Context2d } from '../../platform/canvas.js';
import { classOf, is } from '../../platform/class-of.js';

// What has to be known of the context that is drawn into.

/** A result is kept in a canvas of the same kind, as drawing from the GPU into memory, or the reverse, is slow. */
export interface CanvasKind {
  colorSpace: PredefinedColorSpace;
  readable: boolean;
}

const kinds = new WeakMap<Context2d, CanvasKind | undefined>();

/** Returns undefined for a canvas that holds more than 8 bits of sRGB or Display P3. */
export function kindOf(context: Context2d): CanvasKind | undefined {
  if (!kinds.has(context)) {
    type Settings = CanvasRenderingContext2DSettings & { colorType?: string };
    const settings = (context as { getContextAttributes?(): Settings }).getContextAttributes?.() ?? {};
    // Only the canvas knows whether its setting was honoured.
    const colorSpace = context.createImageData(1, 1).colorSpace ?? 'srgb';
    const isSupported = (settings.colorType ?? 'unorm8') === 'unorm8' && ['srgb', 'display-p3'].includes(colorSpace);
    kinds.set(context, isSupported ? { colorSpace, readable: settings.willReadFrequently === true } : undefined);
  }
  return kinds.get(context);
}

/** A Gaussian blur has no visible effect past three standard deviations. */
const DEVIATIONS = 3;

/** Further than any picture reaches. */
const UNBOUNDED = 2 ** 30;

/** The area in which a picture can affect the canvas: the canvas itself, and what a shadow or a filter can bring into it. */
export function areaThatShows({ canvas, shadowOffsetX, shadowOffsetY, shadowBlur, filter = 'none' }: Context2d): Box {
  const own = boxOf(canvas);
  // A shadow's blur is twice its deviation.
  const casting = grow({ ...own, x: -shadowOffsetX, y: -shadowOffsetY }, (DEVIATIONS * shadowBlur) / 2);
  return grow(boundsOf([...cornersOf(own), ...cornersOf(casting)]), Math.ceil(reachOf(filter)));
}

function reachOf(filter: string): number {
  if (!/blur|shadow|url/i.test(filter)) return 0;
  const lengths = [...filter.matchAll(/(\d*\.?\d+)([a-z]+)/gi)].filter(
    ([, , unit]) => !/^(deg|turn|g?rad)$/i.test(unit!),
  );
  if (/url|calc/i.test(filter) || lengths.some(([, , unit]) => unit !== 'px')) return UNBOUNDED;
  return DEVIATIONS * lengths.reduce((sum, [, pixels]) => sum + Number(pixels), 0);
}

/** By the class of the canvas, and by whether it is kept in memory. */
const snapsEdges: Record<string, boolean> = {};

/**
 * Whether the browser ends an upright image on whole pixels, with no antialiasing. Apps count on that for tiles with no seams.
 * It differs between kinds of canvas, so one like the target is tried.
 */
export function snapsUprightEdges({ canvas }: Context2d, { readable }: CanvasKind): boolean {
  return (snapsEdges[`${classOf(canvas)} ${readable}`] ??= trySnapping(canvas, readable));
}

function trySnapping(target: Canvas, willReadFrequently: boolean): boolean {
  const size = { width: 8, height: 8 };
  const like = is(target, 'OffscreenCanvas') ? new OffscreenCanvas(1, 1) : target.ownerDocument.createElement('canvas');
  resizeCanvas(like, size);
  const [tile, reader] = [0, 1].map(() => createContext2d(size, { readable: true })) as [Context2d, Context2d];
  tile.fillRect(0, 0, 8, 8);
  (like.getContext('2d', { willReadFrequently }) as Context2d | null)?.drawImage(tile.canvas, 1.3, 1.3, 5, 5);
  // It is read through another canvas, as a browser may move one that is read into memory.
  reader.drawImage(like, 0, 0);
  return reader.getImageData(1, 3, 1, 1).data[3] === 255;
}
