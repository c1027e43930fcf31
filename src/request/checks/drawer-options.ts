import type { Filtering } from '../../plan/filters/filtering.js';
import type { Context2d } from '../../platform/canvas.js';
import { classOf } from '../../platform/class-of.js';
import type { Filter, RotateOptions } from '../../types.js';
import { checkNames, resolveFiltering } from './options.js';
import { checkFunction, mustBe } from './values.js';

/** The options of `ImageDrawer`. */
export interface DrawerOptions {
  /** Default `'lanczos'`. */
  filter?: Filter | undefined;
  /** `'linear'` keeps the brightness of fine detail in a reduced image. Default `'stored'`, as the browser has it. */
  light?: RotateOptions['light'];
  /** The most memory to keep in copies of images, reduced copies and results. Default 256 MiB. */
  maxBytes?: number | undefined;
  /**
   * For a picture that can change unseen: a canvas, a video or an `<img>` that streams. While this returns the same value, the picture
   * counts as still and is cached. If it returns undefined, the drawer judges as it does without the option.
   */
  versionOf?: ((image: CanvasImageSource) => unknown) | undefined;
}

/** The options of `ImageDrawer`'s `attach`. */
export interface AttachOptions {
  /**
   * Repaints the scene. With it, no call waits for heavy work: a picture is drawn at once, as well as it can be, and this is called
   * when a sharper one is ready. Without it, every call is sharp at once.
   */
  redraw?: (() => void) | undefined;
}

export function resolveDrawerOptions(options: DrawerOptions = {}): {
  filtering: Filtering;
  maxBytes: number;
  versionOf: DrawerOptions['versionOf'];
} {
  checkNames(options, ['filter', 'light', 'maxBytes', 'versionOf']);
  const { maxBytes = 2 ** 28, versionOf } = options;
  if (typeof maxBytes !== 'number' || !(maxBytes >= 0))
    throw mustBe('invalid-option', 'maxBytes', 'a number of bytes, 0 or more', maxBytes);
  if (versionOf !== undefined) checkFunction('versionOf', versionOf);
  return { filtering: resolveFiltering(options), maxBytes, versionOf };
}

export function resolveRedraw(options: AttachOptions | undefined): AttachOptions['redraw'] {
  // `contexts.forEach(drawer.attach, drawer)` passes an index here.
  if (options === undefined || typeof options === 'number') return undefined;
  checkNames(options, ['redraw']);
  if (options.redraw !== undefined) checkFunction('redraw', options.redraw);
  return options.redraw;
}

export function checkContext2d(context: Context2d): void {
  if (['CanvasRenderingContext2D', 'OffscreenCanvasRenderingContext2D'].includes(classOf(context))) return;
  throw mustBe('invalid-option', 'context', "a canvas's own 2-D context, from getContext('2d')", context);
}
