import type { PatchReader } from '../../pixels/patch-reader.js';
import { is } from '../../platform/class-of.js';
import { checkBrowserSource } from '../../request/checks/browser-source.js';
import type { JobRequest } from '../../request/checks/job-options.js';
import type { BrowserSource } from '../../sources/browser-source.js';
import { capture, type Capture } from '../../sources/capture.js';
import { whenLoaded } from '../../sources/image.js';
import { isFramePending, waitForFrame } from '../../sources/video.js';
import { enlargeVector } from './enlarge-vector.js';

/** What the browser showed at a job's call. A pool captures on the page, and passes this on as the source. */
export class CapturedSource {
  readonly capture: Capture;
  /** An SVG at the size at which the job shows it, if that is larger than its own. */
  readonly enlarged: PatchReader | undefined;

  constructor(captured: Capture, enlarged?: PatchReader) {
    this.capture = captured;
    this.enlarged = enlarged;
  }
}

/** Checks and captures before its first wait, unless the source is still loading. */
export async function captureSource(source: BrowserSource, request: JobRequest): Promise<CapturedSource> {
  const shown = is(source, 'HTMLImageElement') && !source.complete ? await whenLoaded(source) : source;
  if (is(shown, 'HTMLVideoElement') && isFramePending(shown)) await waitForFrame(shown).ended;
  const size = checkBrowserSource(shown);
  const enlarged = is(shown, 'HTMLImageElement') ? enlargeVector(shown, size, request) : undefined;
  return new CapturedSource(await capture(shown, size, request.colorSpace ?? 'srgb'), enlarged);
}
