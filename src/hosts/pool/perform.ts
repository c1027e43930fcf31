import { findTilt } from '../../api/find-tilt.js';
import { rotateToBlob } from '../../api/rotate-to-blob.js';
import { rotate } from '../../api/rotate.js';
import type { JobSource } from '../../job/opening/job-source.js';
import type { JobOptions, Pixels, Raster, Tilt } from '../../types.js';
import type { Call, RotationCall } from './messages.js';

export type Result = Blob | Pixels | Raster | Tilt;

/** Makes a call of the root's function on this thread. A page loads this module only when it has to do a job itself. */
export function perform(
  call: Call,
  source: JobSource,
  controls: Pick<JobOptions, 'signal' | 'onProgress'>,
): Promise<Result> {
  // Their public types leave out a captured source.
  if (call.name === 'findTilt') return findTilt(source as Blob, { ...call.options, signal: controls.signal });
  const run = { rotate, rotateToBlob }[call.name] as (
    ...all: [JobSource, RotationCall['degrees'], JobOptions]
  ) => Promise<Result>;
  return run(source, call.degrees, { ...call.options, ...controls });
}
