import type { Backend } from '../../backend/backend-choice.js';
import { RotationError } from '../../errors.js';
import { is } from '../../platform/class-of.js';
import type { Size } from '../../types.js';
import { checkBrowserSource } from './browser-source.js';
import { BACKENDS, type ResolvedOptions } from './options.js';
import { checkChoice, mustBe } from './values.js';

/** Returns the size at which it is displayed. */
export function checkFrame(name: string, frame: unknown): Size {
  if (is(frame, 'VideoFrame')) return checkBrowserSource(frame);
  const lacking = typeof VideoFrame === 'undefined' ? ', which this browser lacks: draw with a Rotator instead' : '';
  throw mustBe('invalid-source', name, `a VideoFrame${lacking}`, frame);
}

export function checkSuitsPlanes({ light, fillValue }: ResolvedOptions): void {
  const refuse = (option: string, reason: string): RotationError =>
    new RotationError('invalid-option', `${option} has no meaning for a frame's planes, ${reason}.`);
  if (light === 'linear')
    throw refuse("light: 'linear'", "as they hold no light. Leave it out, or use a stream with output: 'rgb'");
  if (fillValue !== undefined) throw refuse('fillValue', 'as each would need another. Give a background');
}

/** How a stream makes its frames: in planes, or in RGB on this back end. */
export function resolveStreamWay(
  { output = 'rgb', backend = 'auto' }: { output?: 'rgb' | 'yuv' | undefined; backend?: Backend | undefined },
  options: ResolvedOptions,
): 'yuv' | Backend {
  checkChoice('invalid-option', 'backend', backend, BACKENDS);
  if (checkChoice('invalid-option', 'output', output, ['rgb', 'yuv']) === 'rgb') return backend;
  checkSuitsPlanes(options);
  if (backend !== 'webgl') return 'yuv';
  throw new RotationError(
    'invalid-option',
    "output: 'yuv' excludes backend: 'webgl', as planes are turned on the CPU. Leave one out.",
  );
}
