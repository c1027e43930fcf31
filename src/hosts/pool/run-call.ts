import { RotationError } from '../../errors.js';
import { CapturedSource } from '../../job/opening/capture-source.js';
import type { JobSource } from '../../job/opening/job-source.js';
import { isPixels, toResult } from '../../pixels/pixels.js';
import { stopIfAborted } from '../../platform/abort.js';
import { hasCanvas2d } from '../../platform/canvas.js';
import { pictureOf } from '../../sources/capture.js';
import type { Crew } from './crew.js';
import { errorOf, type Call, type Outcome } from './messages.js';
import type { Result } from './perform.js';
import type { PoolWorker } from './pool-worker.js';
import { packSource } from './sending.js';

export interface CallControls {
  signal: AbortSignal;
  onProgress(fraction: number): void;
}

/** Runs a call in a worker, or else on this thread. It takes a captured source over. */
export async function runCall(crew: Crew, call: Call, held: JobSource, controls: CallControls): Promise<Result> {
  let source = held;
  try {
    const worker = await crew.acquire(controls.signal);
    const outcome = worker && (await offer(worker, call, source, controls).finally(() => crew.release(worker)));
    if (outcome?.kind === 'failed') throw errorOf(outcome.failure);
    if (outcome?.kind === 'done') return isPixels(outcome.result) ? toResult(outcome.result, source) : outcome.result;
    if (outcome?.capture) source = new CapturedSource(outcome.capture);
    return await runHere(call, source, controls);
  } finally {
    if (source instanceof CapturedSource) pictureOf(source.capture).close();
  }
}

export async function runHere(call: Call, source: JobSource, controls: CallControls): Promise<Result> {
  stopIfAborted(controls.signal);
  const { perform } = await import('./perform.js').catch((cause: unknown) => {
    const problem = `No worker could take this job, and the code to do it here did not load (${String(cause)}).`;
    throw new RotationError('worker-lost', `${problem} Check the connection, or reload the page.`, { cause });
  });
  return perform(call, source, controls);
}

/**
 * Gives no outcome if the source cannot be sent, as with a cross-origin picture or a file that is refused. The root's function
 * then says why.
 */
async function offer(
  worker: PoolWorker,
  call: Call,
  source: JobSource,
  { signal, onProgress }: CallControls,
): Promise<Outcome | undefined> {
  try {
    const [sent, transfer] = (await packSource(source, signal, worker.spare)) ?? [];
    if (!sent || signal.aborted) return undefined;
    // It is not awaited, as a failure after the sending is the job's.
    return worker.run({ kind: 'job', call, source: sent, pageHasCanvas: hasCanvas2d() }, transfer!, signal, onProgress);
  } catch {
    return undefined;
  }
}
