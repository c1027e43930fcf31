import type { Backend } from '../../backend/backend-choice.js';
import { stopIfAborted } from '../../platform/abort.js';
import { classOf } from '../../platform/class-of.js';
import type { JobOptions, Transform } from '../../types.js';
import { checkColor } from './color.js';
import { BACKENDS, resolveOptions, type OptionRules, type ResolvedOptions } from './options.js';
import { resolveTransform, type ResolvedTransform } from './transform.js';
import { checkChoice, checkFunction, mustBe } from './values.js';

/** How a job is run, as opposed to what it makes. */
export interface Controls {
  backend: Backend;
  signal: AbortSignal | undefined;
  onProgress: (fraction: number) => void;
}

export interface JobRequest extends Controls {
  degrees: ResolvedTransform;
  options: ResolvedOptions;
  colorSpace: PredefinedColorSpace | undefined;
}

/** Checks all that can be checked before a source is touched. */
export function resolveRequest(
  degrees: number | Transform,
  given: JobOptions = {},
  { extraNames = [] }: OptionRules = {},
): JobRequest {
  const options = resolveOptions(given, {
    extraNames: ['backend', 'colorSpace', 'signal', 'onProgress', ...extraNames],
  });
  const transform = resolveTransform(degrees, options);
  checkColor(options.background);
  const { backend = 'auto', colorSpace, signal, onProgress = () => {} } = given;
  checkChoice('invalid-option', 'backend', backend, BACKENDS);
  if (colorSpace !== undefined) checkChoice('invalid-option', 'colorSpace', colorSpace, ['srgb', 'display-p3']);
  if (signal !== undefined && classOf(signal) !== 'AbortSignal') {
    throw mustBe('invalid-option', 'signal', "an AbortSignal, such as a controller's .signal", signal);
  }
  checkFunction('onProgress', onProgress);
  stopIfAborted(signal);
  return { degrees: transform, options, colorSpace, backend, signal, onProgress };
}
