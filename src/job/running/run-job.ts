import { rasterWriter, type BandWriter } from '../../pixels/band-writer.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import type { Rotation } from '../../plan/rotation.js';
import { abortable } from '../../platform/abort.js';
import type { Controls } from '../../request/checks/job-options.js';
import type { Raster } from '../../types.js';
import type { GpuTileRenderer } from './gpu-tile-renderer.js';
import type { shareWithGpu } from './job-gpu.js';
import { renderJob } from './render-job.js';

/** Enough for a small job not to wait behind a long one, and few enough to bound memory. */
const MAX_RUNNING = 4;

const queue: (() => void)[] = [];
let running = 0;
let usedGpu: GpuTileRenderer | undefined;

function acquireSlot(): Promise<void> {
  if (running === MAX_RUNNING) return new Promise((resolve) => queue.push(resolve));
  running++;
  return Promise.resolve();
}

function releaseSlot(): void {
  const next = queue.shift();
  if (next) next();
  // Not at once, so that a loop of jobs does not allocate again for each.
  else if (--running === 0) setTimeout(() => running === 0 && usedGpu?.releaseMemory());
}

/** A rotation, and the picture that it reads: the one that was opened, or another form of it. */
export interface JobPlan {
  rotation: Rotation;
  source: PatchReader;
}

export interface Job<Result> {
  open(): Promise<PatchReader>;
  /** A canvas or a video is captured at the call, before it moves on. A file is not decoded until the job's turn. */
  opensAtOnce: boolean;
  plan(source: PatchReader): JobPlan & { writer: BandWriter<Result> };
}

/** A plan whose result is kept in memory. */
export function intoRaster(plan: JobPlan): JobPlan & { writer: BandWriter<Raster> } {
  return { ...plan, writer: rasterWriter(plan.rotation.layout.output, plan.source.encoding) };
}

/** Without `share`, it runs on the CPU. */
export async function runJob<Result>(
  job: Job<Result>,
  controls: Controls,
  share?: typeof shareWithGpu,
): Promise<Result> {
  const { signal, backend } = controls;
  const open = (): Promise<PatchReader> => abortable(job.open(), signal, (late) => late.close());
  let source = job.opensAtOnce ? await open() : undefined;
  let plan: ReturnType<Job<Result>['plan']> | undefined;
  const render = async (): Promise<BandWriter<Result>> => {
    plan = job.plan((source ??= await open()));
    const gpu = await share?.(plan.rotation, backend);
    usedGpu ??= gpu?.renderer;
    await renderJob(plan.rotation, plan.source, plan.writer, controls, gpu);
    return plan.writer;
  };
  try {
    const rendered = abortable(acquireSlot(), signal, releaseSlot).then(() => render().finally(releaseSlot));
    // The source is closed first, so that an encoder has its memory.
    return await (await rendered.finally(() => source?.close())).finish();
  } finally {
    plan?.writer.close();
  }
}
