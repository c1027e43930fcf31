import { PatchMemory } from '../pixels/patch-memory.js';
import { meanScale } from '../plan/stretch.js';
import type { ResolvedOptions } from '../request/checks/options.js';
import { checkFrame } from '../request/checks/video.js';
import { resolveLayout } from '../request/planning/layout.js';
import type { Transform } from '../types.js';
import { frameSizeFor, planPlanes } from './plan-planes.js';
import { frameOf, planesIn, timingOf } from './planes.js';
import { readPlanes } from './read-planes.js';
import { planesFromRgb } from './rgb-planes.js';
import { turnPlanes } from './turn-planes.js';

/** From this scale on, chroma that was halved before the turn would look blurred. */
const LEAST_SCALE_FOR_FULL_CHROMA = 1.5;

/** The last frame's memory serves the next, if that comes within this many milliseconds. */
const SPARE_MS = 1000;
let spare: PatchMemory | undefined;
let spareTimer: ReturnType<typeof setTimeout> | undefined;

function keepAsSpare(memory: PatchMemory): void {
  spare = memory;
  clearTimeout(spareTimer);
  spareTimer = setTimeout(() => (spare = undefined), SPARE_MS);
}

/** The caller may close `frame` as soon as this returns its promise. */
export async function turnInPlanes(
  frame: VideoFrame,
  degrees: number | Transform,
  options: ResolvedOptions,
): Promise<VideoFrame> {
  const layout = resolveLayout(checkFrame('frame', frame), degrees, options);
  const [held, timing, memory] = [frame.clone(), timingOf(frame), spare ?? new PatchMemory()];
  spare = undefined;
  const keepsChroma = meanScale(layout.stretch) >= LEAST_SCALE_FOR_FULL_CHROMA;
  const source = await readPlanes(held, memory.input)
    .then((planes) => planes ?? planesFromRgb(held, keepsChroma, memory.input))
    .finally(() => held.close());

  const { format, colorSpace } = source;
  const output = planesIn(memory, frameSizeFor(layout, format), format);
  await turnPlanes(source, planPlanes(source, layout, options, output), output);
  keepAsSpare(memory);
  return frameOf(output, format, { ...timing, colorSpace });
}
