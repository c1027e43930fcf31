import type { PatchReader } from '../pixels/patch-reader.js';
import type { Rotation } from '../plan/rotation.js';
import { abortable } from '../platform/abort.js';
import type { Raster } from '../types.js';
import { GpuTileRenderer } from './gpu-tile-renderer.js';
import { renderJob, type Controls } from './render-job.js';

/** Enough for a small job not to wait behind a long one, and few enough to bound memory. */
const MAX_RUNNING = 4;

const gpu = /* @__PURE__ */ new GpuTileRenderer();
const queue: (() => void)[] = [];
let running = 0;

function acquireSlot(): Promise<void> {
  if (running === MAX_RUNNING) return new Promise((resolve) => queue.push(resolve));
  running++;
  return Promise.resolve();
}

function releaseSlot(): void {
  const next = queue.shift();
  if (next) next();
  // Not at once, so that a loop of jobs does not allocate again for each.
  else if (--running === 0) setTimeout(() => running === 0 && gpu.releaseMemory());
}

/** A rotation, and the picture that it reads: the one that was opened, or another form of it. */
export interface JobPlan {
  rotation: Rotation;
  source: PatchReader;
}

export interface Job {
  open(): Promise<PatchReader>;
  /** A canvas or a video is captured at the call, before it moves on. A file is not decoded until the job's turn. */
  opensAtOnce: boolean;
  plan(source: PatchReader): JobPlan;
}

export async function runJob(job: Job, controls: Controls): Promise<Raster> {
  const { signal } = controls;
  const open = (): Promise<PatchReader> => abortable(job.open(), signal, (late) => late.close());
  let source = job.opensAtOnce ? await open() : undefined;
  try {
    await abortable(acquireSlot(), signal, releaseSlot);
    try {
      source ??= await open();
      const plan = job.plan(source);
      return await renderJob(plan.rotation, plan.source, controls, gpu);
    } finally {
      releaseSlot();
    }
  } finally {
    source?.close();
  }
}
