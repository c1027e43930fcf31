import { resolveRequest, type JobRequest } from './job-options.js';
import { checkNames } from './options.js';
import { mustBe } from './values.js';

export interface TiltOptions {
  maxDegrees?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** The `request` is for the job that reads and reduces the source, with no turn. */
export function resolveTiltOptions(options: TiltOptions = {}): { maxDegrees: number; request: JobRequest } {
  checkNames(options, ['maxDegrees', 'signal']);
  const { maxDegrees = 20, signal } = options;
  if (!(Number.isFinite(maxDegrees) && maxDegrees > 0 && maxDegrees <= 45))
    throw mustBe('invalid-option', 'maxDegrees', 'a number above 0 and up to 45', maxDegrees);
  return { maxDegrees, request: resolveRequest(0, { signal, backend: 'cpu', filter: 'linear', edges: 'clamp' }) };
}
