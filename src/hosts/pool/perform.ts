import type { JobSource } from '../../api/opening/job-source.js';
import { rotateToBlob } from '../../api/rotate-to-blob.js';
import { rotate } from '../../api/rotate.js';
import type { JobOptions, Pixels, Raster } from '../../types.js';
import type { Call } from './messages.js';

export type Result = Blob | Pixels | Raster;

/** Makes a call of the root's function on this thread. A page loads this module only when it has to do a job itself. */
export function perform(
  { name, degrees, options }: Call,
  source: JobSource,
  controls: Pick<JobOptions, 'signal' | 'onProgress'>,
): Promise<Result> {
  // Their public types leave out a captured source.
  const run = { rotate, rotateToBlob }[name] as (...all: [JobSource, Call['degrees'], JobOptions]) => Promise<Result>;
  return run(source, degrees, { ...options, ...controls });
}
