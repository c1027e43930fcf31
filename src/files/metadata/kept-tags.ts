import { readExif } from '../../formats/exif.js';
import type { Density, Tags } from '../../formats/header.js';
import { chain, turnedAxes } from '../../plan/geometry/matrix.js';
import type { Layout } from '../../plan/layout.js';
import { displayP3Tags } from '../inspecting/colors.js';
import type { Origin } from '../inspecting/identify.js';
import { orientationAfter, swapsAxes } from '../inspecting/orientation.js';
import { givenDensity, type Change, type Tagging } from './change.js';
import { keptExif } from './kept-exif.js';
import { keptIptc } from './kept-iptc.js';
import { keptComments, sortText } from './kept-text.js';
import { keptXmp } from './kept-xmp.js';

/** The tags of a rotated picture, from those of its source. `colorSpace` is that of its values, unless a profile goes with them. */
export function tagsAfter(origin: Origin, layout: Layout, colorSpace: PredefinedColorSpace, tagging: Tagging): Tags {
  const { tags, applied, pending, isConverted } = origin;
  const { icc, pngColor, comments = [] } = tags;
  const isKept = tagging.metadata === 'keep';
  const { pngText, raw } = sortText((isKept && tags.pngText) || []);
  // A raw profile counts only where the file has no other. No browser takes an orientation from it.
  const [exif, xmp, photoshop] = [
    origin.exif ?? readExif(raw.exif),
    tags.xmp ?? raw.xmp,
    tags.photoshop ?? raw.photoshop,
  ];

  const turn = chain(layout.turnBefore, layout.turnAfter);
  const swaps = swapsAxes(applied) !== (turn[0] === 0);
  const scale = turnedAxes(layout.stretch, layout.turnsAfter);
  const stated = tags.density ?? exif?.density;
  const own: Density | undefined = stated && { ...stated, ...turnedAxes(stated, Number(swaps)) };
  const scaled = own && { ...own, x: own.x * scale.x, y: own.y * scale.y };
  const change: Change = {
    size: layout.output,
    swapsAxes: swaps,
    scale,
    newDensity: tagging.density === 'scaled' && !own?.isRatio ? scaled : givenDensity(tagging),
    orientation: orientationAfter(pending, turn),
    colorSpace: isConverted ? colorSpace : undefined,
  };
  const density = change.newDensity ?? own;
  return {
    ...(colorSpace === 'display-p3' ? displayP3Tags() : { icc, pngColor }),
    density,
    ...(isKept && {
      exif: exif && keptExif(exif, change, density),
      xmp: xmp && keptXmp(xmp, change),
      photoshop: photoshop && keptIptc(photoshop),
      comments: keptComments(comments),
      pngText,
    }),
  };
}
