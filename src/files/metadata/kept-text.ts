import { hasText, join, textAt, type Bytes } from '../../formats/bytes.js';
import { MOST_TAG_BYTES, type Tags } from '../../formats/header.js';
import { XMP_SIGNATURE } from '../../formats/jpeg.js';
import { textIn } from '../../formats/png.js';
import { rawProfileNameOf, readRawProfile } from '../../formats/raw-profiles.js';
import { fromTiffHeader } from '../../formats/tiff.js';
import { GREATEST_RATIO } from '../../formats/zlib.js';
import { holdsPicture } from './change.js';

/** The keywords of a PNG's text that repeat single fields of EXIF or XMP, or describe the old pixels. */
const STALE_KEYWORD = /^(exif|tiff|XML|xmp|Thumb):/;

/** A PNG's text, parted into the chunks that are kept, and the tags of its raw profiles, which have lists of their own. */
export function sortText(chunks: Bytes[]): { pngText: Bytes[]; raw: Pick<Tags, 'exif' | 'xmp' | 'photoshop'> } {
  const [pngText, profiles] = [[] as Bytes[], new Map<string, Bytes>()];
  // Each chunk is read to see what it holds, up to a limit for them all.
  let left = MOST_TAG_BYTES;
  for (const chunk of chunks) {
    const body = chunk.subarray(8, -4);
    if (left <= 0 || STALE_KEYWORD.test(textAt(body, 0, 16))) continue;
    const text = textIn(textAt(chunk, 4, 4), body, left);
    // A chunk that failed to inflate may have used up the whole budget, so it is charged as if it had.
    left -= text?.length ?? Math.min(left, GREATEST_RATIO * chunk.length);
    const name = rawProfileNameOf(body);
    const profile = text && name !== undefined && readRawProfile(text);
    if (profile && name === 'app1' && hasText(profile, 0, XMP_SIGNATURE))
      profiles.set('xmp', profile.subarray(XMP_SIGNATURE.length));
    else if (profile) profiles.set(name, profile);
    else if (text && name === undefined && !holdsPicture(text)) pngText.push(chunk);
  }
  const exif = profiles.get('exif') ?? profiles.get('app1');
  const photoshop = profiles.get('iptc') ?? profiles.get('8bim');
  return { pngText, raw: { exif: exif && fromTiffHeader(exif), xmp: profiles.get('xmp'), photoshop } };
}

/** A JPEG's comments that are words. Some cameras write their own data there, and a picture may be spread over several. */
export function keptComments(comments: Bytes[]): Bytes[] {
  const isControl = (byte: number): boolean => byte < 32 && ![9, 10, 13].includes(byte);
  const words = comments
    .map((comment) => (comment.includes(0) ? comment.subarray(0, comment.indexOf(0)) : comment))
    .filter((comment) => comment.length > 0 && !comment.some(isControl) && !holdsPicture(comment));
  return holdsPicture(join(words)) ? [] : words;
}
