import type { OpenedFile } from '../files/reading/opened-file.js';
import { isFile, type JobSource } from '../job/opening/job-source.js';
import { decodeOptionsOf, openSource } from '../job/opening/open-source.js';
import { fromHalvedPlanes, inFewestChannels } from '../job/planning/lighter-plans.js';
import { planJob } from '../job/planning/plan-job.js';
import { intoRaster, runJob, type Job } from '../job/running/run-job.js';
import { resolveTiltOptions, type TiltOptions } from '../request/checks/tilt-options.js';
import { MOST_PIXELS, searchTilt } from '../tilt/search.js';
import type { FrameSource, Raster, Tilt } from '../types.js';

/**
 * Finds how far a page's lines lean clockwise, so that turning it by `-degrees` levels them. It takes whatever `rotate` does, and looks
 * up to `maxDegrees` either way: 20 by default, and at most 45.
 *
 * It does not guess. A blank page, a photo with no straight lines and a page that leans further give 0, with a `confidence` under 0.5.
 * It cannot tell that a page is upside down or on its side.
 *
 * @throws Rejects with a `RotationError` whose code is `invalid-source`, `invalid-option`, `too-large` or `read-blocked`. An abort
 * rejects with the signal's reason.
 * @example
 * const level = await rotateToBlob(file, -(await findTilt(file)).degrees, { size: 'same', background: 'white' });
 */
export function findTilt(
  source: FrameSource | Raster | Blob,
  options?: { maxDegrees?: number | undefined; signal?: AbortSignal | undefined },
): Promise<Tilt>;
export async function findTilt(source: JobSource, options?: TiltOptions): Promise<Tilt> {
  const { maxDegrees, request } = resolveTiltOptions(options);
  const { yieldToPage } = decodeOptionsOf(request);
  let opened!: OpenedFile;
  const job: Job<Tilt> = {
    opensAtOnce: !isFile(source),
    open: async () => (opened = await openSource(source, request)).reader,
    plan(reader) {
      const scale = Math.min(Math.sqrt(MOST_PIXELS / (reader.size.width * reader.size.height)), 1);
      const planned = planJob(reader, { ...request, options: { ...request.options, scale } });
      const { writer, ...plan } = intoRaster(fromHalvedPlanes(inFewestChannels(planned, opened.own)));
      return {
        ...plan,
        writer: { ...writer, finish: async () => searchTilt(await writer.finish(), maxDegrees, yieldToPage) },
      };
    },
  };
  return runJob(job, request);
}
