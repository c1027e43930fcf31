import { destroyContext, openContext } from '../../gpu/gl/context.js';
import { CapturedSource } from '../../job/opening/capture-source.js';
import { isFile, type JobSource } from '../../job/opening/job-source.js';
import { encodingOf, isPixels } from '../../pixels/pixels.js';
import { hasCanvas2d } from '../../platform/canvas.js';
import { nodeModule } from '../../platform/node.js';
import { pictureOf } from '../../sources/capture.js';
import { bitmapSupport } from '../../sources/stored-bytes.js';
import type { Pixels, Raster } from '../../types.js';
import {
  failureOf,
  PULSE_MS,
  type JobOrder,
  type Order,
  type Outcome,
  type Report,
  type SentSource,
} from './messages.js';
import { perform } from './perform.js';

// A worker's side of the pool.

interface Port {
  postMessage(report: Report, transfer: Transferable[]): void;
  addEventListener(type: 'message', listener: (event: { data: Order | undefined }) => void): void;
}

/** Takes jobs from the pool that started this worker. Outside a worker it does nothing. */
export function serve(): void {
  const port =
    'WorkerGlobalScope' in globalThis
      ? (globalThis as unknown as Port)
      : nodeModule<{ parentPort: Port | null }>('worker_threads')?.parentPort;
  if (!port) return;
  const report = (message: Report, transfer: Transferable[] = []): void => port.postMessage(message, transfer);
  let running: AbortController | undefined;
  port.addEventListener('message', async ({ data: order }) => {
    if (order?.kind === 'abort') running?.abort();
    if (order?.kind !== 'job') return;
    const { signal } = (running = new AbortController());
    const pulse = setInterval(() => report({ kind: 'pulse' }), PULSE_MS);
    try {
      report(...(await outcomeOf(order, signal, (fraction) => report({ kind: 'progress', fraction }))));
    } catch (error) {
      report({ kind: 'failed', failure: failureOf(error) });
    }
    clearInterval(pulse);
  });
  void holdLock().then((lock) => report({ kind: 'ready', lock }));
}

/** A browser tells nobody when a worker ends, but it does hand the worker's locks on. Resolves to undefined where there are none. */
function holdLock(): Promise<string | undefined> {
  const name = `shear-rotate ${Math.random()}`;
  return new Promise<string>((resolve, reject) => {
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(reject);
  }).catch(() => undefined);
}

/** It comes with what is to be transferred. */
async function outcomeOf(
  order: JobOrder,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<[Outcome, Transferable[]]> {
  const source = received(order.source);
  const capture = source instanceof CapturedSource ? source.capture : undefined;
  if (await needsPage(order)) return [{ kind: 'declined', capture }, capture ? [pictureOf(capture)] : []];
  const result = await perform(order.call, source, { signal, onProgress }).finally(
    () => capture && pictureOf(capture).close(),
  );
  const spare = isPixels(source) ? (source.data.buffer as ArrayBuffer) : undefined;
  const transfer = spare ? [spare] : [];
  if (!isPixels(result)) return [{ kind: 'done', result, spare }, transfer];
  return [{ kind: 'done', result: plainRaster(result), spare }, [...transfer, result.data.buffer as ArrayBuffer]];
}

function received(source: SentSource): JobSource {
  if (source.kind === 'capture') return new CapturedSource(source.capture);
  if (source.kind === 'pixels') return source.pixels;
  return isFile(source.file) ? source.file : new Blob([source.file]);
}

async function needsPage({ call, source, pageHasCanvas }: JobOrder): Promise<boolean> {
  if (!pageHasCanvas) return false;
  if (!hasCanvas2d()) return true;
  const mayBeFaint =
    source.kind === 'capture' ? 'straight' in source.capture : source.kind === 'file' && !source.isOpaque;
  // Where no VideoFrame gives the stored bytes of faint pixels, WebGL does.
  const needsWebGl =
    (call.name !== 'findTilt' && call.options.backend === 'webgl') ||
    (mayBeFaint && !(await bitmapSupport()).keepsBytes);
  return needsWebGl && !(hasWebGl ??= tryWebGl());
}

let hasWebGl: boolean | undefined;

function tryWebGl(): boolean {
  try {
    destroyContext(openContext());
    return true;
  } catch {
    return false;
  }
}

/** The page makes its own `ImageData`, as a clone of one would lose its `channels`. */
function plainRaster(pixels: Pixels | Raster): Raster {
  const { width, height, data } = pixels;
  const { channels, colorSpace } = encodingOf(pixels);
  return { width, height, channels, data, ...(colorSpace !== 'srgb' && { colorSpace }) };
}
