import { identify, NO_ORIGIN } from '../../files/inspecting/identify.js';
import { pngFormOf } from '../../files/png-codec/png-packing.js';
import { openFile } from '../../files/reading/open-file.js';
import type { DecodeOptions, OpenedFile } from '../../files/reading/opened-file.js';
import { readerOf, type PatchReader } from '../../pixels/patch-reader.js';
import { isPixels } from '../../pixels/pixels.js';
import { stopIfAborted } from '../../platform/abort.js';
import { yieldWhenDue } from '../../platform/timing.js';
import { checkColor } from '../../request/checks/color.js';
import type { JobRequest } from '../../request/checks/job-options.js';
import { checkRaster } from '../../request/checks/pixels.js';
import { checkLimits } from '../../request/checks/values.js';
import { snapshotOf } from '../../sources/snapshot.js';
import { CapturedSource, captureSource } from './capture-source.js';
import { isFile, type JobSource } from './job-source.js';
import { openFrame } from './open-frame.js';

/** `outputType` is the MIME type of the file that the picture is going to, if it is going to one. */
export function decodeOptionsOf({ colorSpace, options, signal }: JobRequest, outputType?: string): DecodeOptions {
  const [r, g, b, a] = checkColor(options.background).levels;
  return {
    colorSpace,
    outputType,
    isAnimated: false,
    isBackgroundPlain: a === 0 || (r === g && g === b && r % 255 === 0),
    onSize: (size) => checkLimits('source', size),
    yieldToPage: () => yieldWhenDue().then(() => stopIfAborted(signal)),
  };
}

/** Checks a source as soon as it can be. What the browser holds is captured before the first wait, unless it is still loading. */
export async function openSource(source: JobSource, request: JobRequest, outputType?: string): Promise<OpenedFile> {
  if (isFile(source)) return openFile(await identify(source), decodeOptionsOf(request, outputType));
  const untagged = (reader: PatchReader): OpenedFile => ({ reader, origin: NO_ORIGIN });
  if (isPixels(source)) {
    const raster = checkRaster(source);
    return { ...untagged(readerOf(raster)), pngForm: 'channels' in source ? pngFormOf(raster) : undefined };
  }

  const { capture, enlarged } = source instanceof CapturedSource ? source : await captureSource(source, request);
  const colorSpace = request.colorSpace ?? 'srgb';
  const reader = 'frame' in capture ? await openFrame(capture.frame, colorSpace) : snapshotOf(capture, colorSpace);
  return untagged(enlarged ? { ...reader, drawnAt: () => enlarged } : reader);
}
