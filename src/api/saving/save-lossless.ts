import { RotationError, sourceError } from '../../errors.js';
import { profileOf } from '../../files/inspecting/colors.js';
import { cutShortError, identify } from '../../files/inspecting/identify.js';
import { matrixOf, orientationOf, shownSize } from '../../files/inspecting/orientation.js';
import { reorientJpeg } from '../../files/writing/reorient-jpeg.js';
import type { FileOptions } from '../../files/writing/write-file.js';
import { join } from '../../formats/bytes.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { boxOf, contains, transformBox } from '../../plan/geometry/box.js';
import { chain, rounded } from '../../plan/geometry/matrix.js';
import type { Layout } from '../../plan/layout.js';
import { abortable } from '../../platform/abort.js';
import type { JobRequest } from '../checks/job-options.js';
import { checkLimits } from '../checks/values.js';
import { isFile, type JobSource } from '../opening/job-source.js';
import { resolveLayout } from '../planning/layout.js';

function refusal(problem: string): RotationError {
  return new RotationError(
    'invalid-option',
    `lossless only copies a JPEG's pixels, but ${problem}. Change that, or leave lossless out.`,
  );
}

/** Turns a JPEG by its orientation tag alone. */
export async function saveLossless(
  source: JobSource,
  request: JobRequest,
  { type, metadata }: FileOptions,
): Promise<Blob> {
  const { degrees, options, colorSpace, signal } = request;
  if (!isFile(source)) throw refusal('source is not a file');
  const { kind, parsed, tags, exif, applied } = await abortable(identify(source), signal);
  if (kind !== 'JPEG' || !parsed) throw refusal(`source is ${kind ? `a ${kind} file` : 'no JPEG'}`);
  const { size, bytes, isCutShort } = parsed;
  if (isCutShort) throw cutShortError(kind);
  if (!size || size.width * size.height === 0) throw sourceError('a damaged JPEG file, which does not give its size.');
  checkLimits('source', size);
  if (colorSpace && profileOf(tags) !== PROFILES[colorSpace])
    throw refusal(`colorSpace: '${colorSpace}' would convert them`);

  const layout = resolveLayout(shownSize(size, applied), degrees, options);
  if (layout.needsShears) throw refusal('this tilts, scales or shifts them: it takes multiples of 90° and flips');
  if (!keepsFrame(layout)) throw refusal('this size or placing would crop or pad the picture');
  const orientation = orientationOf(chain(matrixOf(applied), layout.turnBefore, layout.turnAfter));
  const parts = reorientJpeg(bytes, exif, orientation, metadata);
  // Firefox tells the format by the first part alone, so that must be more than the start marker.
  return new Blob([join(parts.slice(0, -1)), ...parts.slice(-1)], { type });
}

/** Whether a copy's picture is all of its output. */
function keepsFrame({ source, output, matrix }: Layout): boolean {
  const picture = transformBox(rounded(matrix), boxOf(source));
  return contains(picture, boxOf(output)) && contains(boxOf(output), picture);
}
