import { RotationError, sourceError } from '../../errors.js';
import { profileOf } from '../../files/inspecting/colors.js';
import { kindOf } from '../../files/inspecting/file-kind.js';
import { cutShortError, identify } from '../../files/inspecting/identify.js';
import { matrixOf, orientationOf, shownSize } from '../../files/inspecting/orientation.js';
import { reorientJpeg } from '../../files/writing/reorient-jpeg.js';
import { PROFILES } from '../../pixels/color-profile.js';
import { boxOf, contains, transformBox } from '../../plan/geometry/box.js';
import { chain, rounded } from '../../plan/geometry/matrix.js';
import type { Layout } from '../../plan/layout.js';
import { abortable } from '../../platform/abort.js';
import type { FileOptions } from '../../request/checks/file-options.js';
import type { JobRequest } from '../../request/checks/job-options.js';
import { checkLimits } from '../../request/checks/values.js';
import { resolveLayout } from '../../request/planning/layout.js';
import { isFile, type JobSource } from '../opening/job-source.js';

/** Turns a JPEG by its orientation tag alone. Where that cannot be done, `'auto'` gives undefined, and `true` says why. */
export async function saveLossless(
  source: JobSource,
  request: JobRequest,
  file: FileOptions,
): Promise<Blob | undefined> {
  const { degrees, options, colorSpace, signal } = request;
  const refuse = (problem: string): undefined => {
    if (file.lossless === 'auto') return undefined;
    throw new RotationError(
      'invalid-option',
      `lossless only copies a JPEG's pixels, but ${problem}. Change that, or use lossless: 'auto'.`,
    );
  };
  if (!isFile(source)) return refuse('source is not a file');
  // Only its first bytes are read of a file that is then encoded.
  if (file.lossless === 'auto' && (await abortable(kindOf(source), signal)) !== 'JPEG') return undefined;
  const { kind, parsed, tags, exif, applied } = await abortable(identify(source), signal);
  if (kind !== 'JPEG' || !parsed) return refuse(`source is ${kind ? `a ${kind} file` : 'no JPEG'}`);
  const { size, isCutShort } = parsed;
  if (isCutShort) throw cutShortError(kind);
  if (!size || size.width * size.height === 0) throw sourceError('a damaged JPEG file, which does not give its size.');
  checkLimits('source', size);
  if (colorSpace && profileOf(tags) !== PROFILES[colorSpace])
    return refuse(`colorSpace: '${colorSpace}' would convert them`);

  const layout = resolveLayout(shownSize(size, applied), degrees, options);
  if (layout.needsShears) return refuse('this tilts, scales or shifts them: it takes multiples of 90° and flips');
  if (!keepsFrame(layout)) return refuse('this size or placing would crop or pad the picture');
  const orientation = orientationOf(chain(matrixOf(applied), layout.turnBefore, layout.turnAfter));
  const parts = reorientJpeg(parsed, exif, orientation, file);
  if (!parts) return refuse("this file's EXIF has no room for a new tag under metadata: 'keep'");
  return new Blob(parts, { type: 'image/jpeg' });
}

/** Whether a copy's picture is all of its output. */
function keepsFrame({ source, output, matrix }: Layout): boolean {
  const picture = transformBox(rounded(matrix), boxOf(source));
  return contains(picture, boxOf(output)) && contains(boxOf(output), picture);
}
