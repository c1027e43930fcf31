import type { Filtering } from '../../plan/filters/filtering.js';
import type { Context2d } from '../../platform/canvas.js';
import { classOf } from '../../platform/class-of.js';
import type { Filter, RotateOptions } from '../../types.js';
import { checkNames, resolveFiltering } from './options.js';
import { mustBe } from './values.js';

/** The options of `ImageDrawer`. */
export interface DrawerOptions {
  /** Default `'lanczos'`. */
  filter?: Filter | undefined;
  /** `'linear'` keeps the brightness of fine detail in a reduced image. Default `'stored'`, as the browser has it. */
  light?: RotateOptions['light'];
  /** The most memory to keep in copies of images, reduced copies and results. Default 256 MiB. */
  maxBytes?: number | undefined;
}

export function resolveDrawerOptions(options: DrawerOptions = {}): { filtering: Filtering; maxBytes: number } {
  checkNames(options, ['filter', 'light', 'maxBytes']);
  const { maxBytes = 2 ** 28 } = options;
  if (typeof maxBytes !== 'number' || !(maxBytes >= 0))
    throw mustBe('invalid-option', 'maxBytes', 'a number of bytes, 0 or more', maxBytes);
  return { filtering: resolveFiltering(options), maxBytes };
}

export function checkContext2d(context: Context2d): void {
  if (['CanvasRenderingContext2D', 'OffscreenCanvasRenderingContext2D'].includes(classOf(context))) return;
  throw mustBe('invalid-option', 'context', "a canvas's own 2-D context, from getContext('2d')", context);
}
