import type { Controls } from '../../job/render-job.js';
import { stopIfAborted } from '../../platform/abort.js';
import { classOf } from '../../platform/class-of.js';
import type { JobOptions } from '../../types.js';
import { checkColor } from './color.js';
import { resolveOptions, type OptionRules, type ResolvedOptions } from './options.js';
import { checkAngle, checkChoice, mustBe } from './values.js';

const BACKENDS = ['auto', 'webgl', 'cpu'] as const;

export interface JobRequest extends Controls {
  degrees: number;
  options: ResolvedOptions;
  colorSpace: PredefinedColorSpace | undefined;
}

/** Checks all that can be checked before a source is touched. */
export function resolveRequest(
  degrees: number,
  given: JobOptions = {},
  { extraNames = [] }: OptionRules = {},
): JobRequest {
  checkAngle(degrees);
  const options = resolveOptions(given, {
    extraNames: ['backend', 'colorSpace', 'signal', 'onProgress', ...extraNames],
  });
  checkColor(options.background);
  const { backend = 'auto', colorSpace, signal, onProgress = () => {} } = given;
  checkChoice('invalid-option', 'backend', backend, BACKENDS);
  if (colorSpace !== undefined) checkChoice('invalid-option', 'colorSpace', colorSpace, ['srgb', 'display-p3']);
  if (signal !== undefined && classOf(signal) !== 'AbortSignal') {
    throw mustBe('invalid-option', 'signal', "an AbortSignal, such as a controller's .signal", signal);
  }
  if (typeof onProgress !== 'function') throw mustBe('invalid-option', 'onProgress', 'a function', onProgress);
  stopIfAborted(signal);
  return { degrees, options, colorSpace, backend, signal, onProgress };
}
