import { textAt } from '../../formats/bytes.js';
import type { Density } from '../../formats/header.js';
import type { Point, Size } from '../../types.js';

/** The options that say which tags a result gets. */
export interface Tagging {
  metadata: 'strip' | 'keep';
  density: number | 'scaled' | undefined;
}

export function givenDensity({ density }: Tagging): Density | undefined {
  return typeof density === 'number' ? { x: density, y: density, isRatio: false } : undefined;
}

/** What a rotation has done to a picture, as far as its tags can tell of it. */
export interface Change {
  size: Size;
  swapsAxes: boolean;
  /** Along each axis of the result. */
  scale: Point;
  /** The result's, if that is not just the source's own. */
  newDensity: Density | undefined;
  /** The EXIF orientation that a reader of the result must still apply. */
  orientation: number;
  /** What the values were converted to, if they were. */
  colorSpace: PredefinedColorSpace | undefined;
}

/** The start of a JPEG or a PNG, as it is or in base64. Or else more base64 or hex than any word, in one run or in wrapped lines. */
const PICTURE =
  /\xff\xd8\xff|\x89PNG|\/9j\/(4A|2w|7g)|iVBORw0KGgo|[\w+/]{256}|([\w+/]{48,128}(\s|&#x?\w{1,2};){1,16}){4}/;

/** Some programs put a preview into a field that is meant for words. It would show what a crop has cut away. */
export function holdsPicture(value: string | Uint8Array): boolean {
  if (typeof value === 'string') return PICTURE.test(value);
  // In pieces that overlap, as one call takes only so many arguments.
  for (let start = 0; start < value.length; start += 4096)
    if (PICTURE.test(textAt(value, start, 4096 + 1024))) return true;
  return false;
}
