import type { PatchReader } from '../../pixels/patch-reader.js';
import { layoutAfter } from '../../plan/resize.js';
import { rotationOf } from '../../plan/rotation.js';
import type { JobRequest } from '../../request/checks/job-options.js';
import { resolveRotation } from '../../request/planning/rotation.js';
import type { JobPlan } from '../running/run-job.js';
import { enlargementFor } from './enlargement.js';

/** Vector art is drawn as large as it will show, and placed as it would be at its own size. */
export function planJob(source: PatchReader, { degrees, options }: JobRequest): JobPlan {
  const rotation = resolveRotation(source.size, source.encoding, degrees, options);
  const enlarged = enlargementFor(rotation.sourceLayout, options.filter);
  if (!enlarged || !source.drawnAt) return { rotation, source };
  const layout = layoutAfter([enlarged], rotation.sourceLayout);
  return { rotation: rotationOf(layout, options, rotation, true), source: source.drawnAt(enlarged.size) };
}
