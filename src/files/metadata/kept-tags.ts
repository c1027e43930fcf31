import { textAt, type Bytes } from '../../formats/bytes.js';
import { MOST_TAG_BYTES, type Tags } from '../../formats/header.js';
import { textIn } from '../../formats/png.js';
import { GREATEST_RATIO } from '../../formats/zlib.js';
import { chain } from '../../plan/geometry/matrix.js';
import type { Layout } from '../../plan/layout.js';
import { displayP3Tags } from '../inspecting/colors.js';
import type { Origin } from '../inspecting/identify.js';
import { orientationAfter, swapsAxes } from '../inspecting/orientation.js';
import { holdsPicture, type Change } from './change.js';
import { keptExif } from './kept-exif.js';
import { keptIptc } from './kept-iptc.js';
import { keptXmp } from './kept-xmp.js';

/** The keywords of a PNG's text that hold another copy of EXIF, XMP or IPTC, or describe the old pixels. */
const STALE_KEYWORD = /^(Raw profile type|(exif|tiff|XML|xmp|Thumb):)/;

/** The tags of a rotated picture, from those of its source. `colorSpace` is that of its values, unless a profile goes with them. */
export function tagsAfter(
  { tags, exif, applied, pending, isConverted }: Origin,
  { output, turnBefore, turnAfter }: Pick<Layout, 'output' | 'turnBefore' | 'turnAfter'>,
  colorSpace: PredefinedColorSpace,
  metadata: 'strip' | 'keep',
): Tags {
  const { icc, pngColor, xmp, photoshop, pngText = [] } = tags;
  const turn = chain(turnBefore, turnAfter);
  const change: Change = {
    size: output,
    swapsAxes: swapsAxes(applied) !== (turn[0] === 0),
    orientation: orientationAfter(pending, turn),
    colorSpace: isConverted ? colorSpace : undefined,
  };
  const density =
    tags.density && change.swapsAxes ? { ...tags.density, x: tags.density.y, y: tags.density.x } : tags.density;
  return {
    ...(colorSpace === 'display-p3' ? displayP3Tags() : { icc, pngColor }),
    density,
    ...(metadata === 'keep' && {
      exif: exif && keptExif(exif, change, density),
      xmp: xmp && keptXmp(xmp, change),
      photoshop: photoshop && keptIptc(photoshop),
      pngText: keptText(pngText),
    }),
  };
}

/** Each chunk is read to see what it holds, up to a limit for them all. */
function keptText(chunks: Bytes[]): Bytes[] {
  let left = MOST_TAG_BYTES;
  return chunks.filter((chunk) => {
    if (left <= 0 || STALE_KEYWORD.test(textAt(chunk, 8, 16))) return false;
    const text = textIn(textAt(chunk, 4, 4), chunk.subarray(8, -4), left);
    // A chunk that failed to inflate may have used up the whole budget, so it is charged as if it had.
    left -= text?.length ?? Math.min(left, GREATEST_RATIO * chunk.length);
    return text !== undefined && !holdsPicture(text);
  });
}
