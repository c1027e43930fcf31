import { hasCode } from '../../errors.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { wrapOf } from '../../plan/edges.js';
import { boxOf, grow, transformBox } from '../../plan/geometry/box.js';
import { invert } from '../../plan/geometry/matrix.js';
import { wrappedBox } from '../../plan/geometry/wrap.js';
import { layoutAfter } from '../../plan/resize.js';
import type { JobRequest } from '../../request/checks/job-options.js';
import { resolveLayout } from '../../request/planning/layout.js';
import { unreadableError } from '../../sources/browser-source.js';
import { isVector } from '../../sources/vector-image.js';
import { captureVector } from '../../sources/vector-reader.js';
import type { Size } from '../../types.js';
import { enlargementFor } from '../planning/enlargement.js';

/** In pixels of the output: more than any filter reaches. */
const REACH = 24;

/**
 * The enlarged SVG may take this many times the result's memory. An extreme matrix needs more, and gets the SVG at its
 * natural size.
 */
const MOST_MEMORY = 16;

/** If this `<img>` shows an SVG that the job enlarges, captures it at the size that is needed. */
export function enlargeVector(
  image: HTMLImageElement,
  size: Size,
  { degrees, options, colorSpace = 'srgb' }: JobRequest,
): PatchReader | undefined {
  const layout = resolveLayout(size, degrees, options);
  const enlarged = enlargementFor(layout, options.filter);
  if (!enlarged) return undefined;
  const view = grow(boxOf(layout.output), REACH);
  const reach = transformBox(invert(layoutAfter([enlarged], layout).matrix), view);
  const shows = wrappedBox(reach, { size: enlarged.size, wrap: wrapOf(options.edges) });
  if (shows.width * shows.height > MOST_MEMORY * view.width * view.height) return undefined;
  try {
    return isVector(image, size) ? captureVector(image, size, enlarged.size, shows, colorSpace) : undefined;
  } catch (error) {
    // The enlarged SVG is too large, but it may still fit at its natural size.
    if (hasCode(error, 'too-large')) return undefined;
    throw unreadableError(error);
  }
}
