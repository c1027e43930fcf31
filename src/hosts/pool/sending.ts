import { isParsed, kindOf } from '../../files/inspecting/file-kind.js';
import { CapturedSource, captureSource } from '../../job/opening/capture-source.js';
import { isFile, type JobSource } from '../../job/opening/job-source.js';
import { checkAttached } from '../../pixels/patch.js';
import { createRaster, encodingOf, isPixels } from '../../pixels/pixels.js';
import { stopIfAborted } from '../../platform/abort.js';
import { is } from '../../platform/class-of.js';
import { nodeModule } from '../../platform/node.js';
import { yieldWhenDue } from '../../platform/timing.js';
import { FILE_OPTION_NAMES, resolveFileOptions } from '../../request/checks/file-options.js';
import { resolveRequest, type JobRequest } from '../../request/checks/job-options.js';
import { checkRaster } from '../../request/checks/pixels.js';
import { resolveTiltOptions, type TiltOptions } from '../../request/checks/tilt-options.js';
import { checkLimits } from '../../request/checks/values.js';
import { loadImage, naturalSize } from '../../sources/image.js';
import { bitmapSupport } from '../../sources/stored-bytes.js';
import type { BlobOptions, FrameSource, Pixels, Raster, Transform } from '../../types.js';
import type { Call, RotationCall, SentSource } from './messages.js';

// Takes a call and its source to forms that can be sent to a worker.

/** Pixels are copied so many values at a time, between which the page runs. */
const COPIED_AT_ONCE = 2 ** 20;

export interface CheckedCall {
  call: Call;
  request: JobRequest;
}

export function checkTiltCall(given: TiltOptions | undefined): CheckedCall {
  const { maxDegrees, request } = resolveTiltOptions(given);
  return { call: { name: 'findTilt', options: { maxDegrees } }, request };
}

/** Refuses what the root's function would, and copies the rest. An option may be an object that cannot be cloned, such as a proxy. */
export function checkCall(name: RotationCall['name'], degrees: number | Transform, given?: BlobOptions): CheckedCall {
  const extraNames = name === 'rotateToBlob' ? FILE_OPTION_NAMES : [];
  const request = resolveRequest(degrees, given, { extraNames });
  if (name === 'rotateToBlob') resolveFileOptions(given);
  const asGiven = (given ?? {}) as Record<string, unknown>;
  const copies: Record<string, unknown> = { ...request.options };
  for (const option of ['backend', 'colorSpace', ...extraNames]) copies[option] = asGiven[option];
  // A default is left out, as some options exclude each other even at theirs.
  const options = Object.fromEntries(Object.entries(copies).filter(([option]) => asGiven[option] !== undefined));
  return { call: { name, degrees: request.degrees, options }, request };
}

/** The source as it is at the call. Pixels are not copied until their turn, so that a long queue holds no second copy. */
export async function holdSource(source: FrameSource | Raster | Blob, request: JobRequest): Promise<JobSource> {
  if (isFile(source)) return source;
  return isPixels(source) ? shapedLike(source, checkRaster(source)) : captureSource(source, request);
}

/** Whether a source states its `channels` decides the form of the result. */
function shapedLike(source: Pixels | Raster, { channels, ...pixels }: Raster): Pixels | Raster {
  return 'channels' in source ? { ...pixels, channels } : (pixels as Pixels);
}

/** The source for a worker, and what is transferred with it. It is undefined if only the page can read the source exactly. */
export async function packSource(
  source: JobSource,
  signal: AbortSignal,
  spare: ArrayBuffer | undefined,
): Promise<[SentSource, Transferable[]] | undefined> {
  if (isPixels(source)) {
    const pixels = shapedLike(source, await copyOf(checkRaster(source), signal, spare));
    return [{ kind: 'pixels', pixels }, [pixels.data.buffer as ArrayBuffer]];
  }
  if (isFile(source)) return packFile(source);
  if (!(source instanceof CapturedSource) || source.enlarged) return undefined;
  const { capture } = source;
  if ('frame' in capture) return [{ kind: 'capture', capture }, [capture.frame]];
  const { bitmap, straight } = capture;
  // Where every bitmap is premultiplied, only the element still has the colour of faint pixels.
  if (is(straight, 'HTMLImageElement') && !(await bitmapSupport()).keepsBytes) return undefined;
  return [{ kind: 'capture', capture: straight ? { bitmap, straight: bitmap } : { bitmap } }, [bitmap]];
}

async function packFile(file: Blob): Promise<[SentSource, Transferable[]] | undefined> {
  const kind = await kindOf(file);
  if (kind === 'SVG') return undefined;
  // Only an `<img>` tells the size of any other before it is decoded, and a worker has none.
  const size = !isParsed(kind) && typeof Image !== 'undefined' && naturalSize(await loadImage(file.slice()));
  if (size) checkLimits('source', size);
  const isOpaque = kind === 'JPEG';
  if (!nodeModule('worker_threads')) return [{ kind: 'file', file, isOpaque }, []];
  // Node cannot share a Blob that a file backs with another thread.
  const bytes = await file.arrayBuffer();
  return [{ kind: 'file', file: bytes, isOpaque }, [bytes]];
}

/** A clone would copy all of the view's buffer, and in one go. */
async function copyOf(pixels: Raster, signal: AbortSignal, spare: ArrayBuffer | undefined): Promise<Raster> {
  const fits = spare?.byteLength === pixels.data.byteLength;
  const copy = createRaster(pixels, encodingOf(pixels), fits ? spare : undefined);
  for (let start = 0; start < copy.data.length; start += COPIED_AT_ONCE) {
    await yieldWhenDue();
    stopIfAborted(signal);
    copy.data.set(checkAttached(pixels).data.subarray(start, start + COPIED_AT_ONCE), start);
  }
  return copy;
}
