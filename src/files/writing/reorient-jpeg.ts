import { join, without, type Bytes } from '../../formats/bytes.js';
import { densityFields, fieldIn, readExif, TAG, withFields, type Exif } from '../../formats/exif.js';
import type { Density, Header } from '../../formats/header.js';
import { COMMENT, END_OF_IMAGE, segmentsOf, START_OF_SCAN, type Segment } from '../../formats/jpeg-segments.js';
import { appOf, appSegment, contentOf, exifBlocksOf, jfifDensity, joinExif, type App } from '../../formats/jpeg.js';
import { overwriteResolution } from '../../formats/photoshop.js';
import { SHORT, Tiff } from '../../formats/tiff.js';
import { givenDensity, type Tagging } from '../metadata/change.js';
import { leastExif } from '../metadata/kept-exif.js';

// Gives a JPEG another orientation tag, and leaves its compressed picture as it is.

/** The segments that are always kept, as the picture would show in other colours without them. */
const COLOR_APPS: (App | undefined)[] = ['icc', 'adobe'];

/** JFIF's version and density. A thumbnail may follow. */
const JFIF_BYTES = 7;

/** In the index of a file's pictures, each has 16 bytes under this tag, with its length at 4 and its offset at 8. */
const PICTURE_ENTRIES = 45_058;

/**
 * Returns the parts of the new file, or undefined if its EXIF is kept and has no room for the tag. Firefox tells the format by the
 * first part alone, so that is more than the start marker.
 */
export function reorientJpeg(
  { bytes: file, trailer }: Pick<Header, 'trailer'> & { bytes: Bytes },
  exif: Exif | undefined,
  orientation: number,
  tagging: Tagging,
): Bytes[] | undefined {
  const firsts: Partial<Record<App, Segment>> = {};
  let headerEnd = 0;
  for (const segment of segmentsOf(file)) {
    headerEnd = segment.start;
    if (segment.marker === START_OF_SCAN) break;
    const app = appOf(segment);
    if (app) firsts[app] ??= segment;
  }
  const header = file.slice(0, headerEnd);
  const inHeader = (found: Segment, app: App): Bytes =>
    header.subarray(found.end - contentOf(found, app).length, found.end);
  const density = givenDensity(tagging);
  const jfif = firsts.jfif && inHeader(firsts.jfif, 'jfif').subarray(0, JFIF_BYTES);
  if (density && jfif?.length === JFIF_BYTES) jfif.set(jfifDensity(density), 2);
  if (tagging.metadata === 'strip') {
    const bare = without(file, strippedRanges(file));
    const tags = [jfif && appSegment('jfif', jfif, [0, 0]), appSegment('exif', leastExif(exif, orientation, density))];
    return [join([bare.subarray(0, 2), ...tags.map((tag) => tag ?? [])]), bare.subarray(2)];
  }

  // Readers differ over which of several blocks counts, so each gets the orientation where that takes no room.
  const blocks = exifBlocksOf(file);
  const areDone = blocks.map((segments, n) =>
    overwriteExif(segments, orientation, n === 0 ? density : undefined, (segment) => inHeader(segment, 'exif')),
  );
  const first = blocks[0] ?? [];
  // A new block goes before one that is damaged or spans segments, as most readers take the first. JFIF must lead, if it does.
  const replaced = !areDone[0] && first.length === 1 ? exif : undefined;
  const start = first[0]?.start ?? (firsts.jfif?.start === 2 ? firsts.jfif.end : 2);
  const end = replaced ? first[0]!.end : start;
  const segment = areDone[0]
    ? header.subarray(0, 0)
    : appSegment('exif', replaced ? reoriented(replaced, orientation, density) : leastExif(exif, orientation, density));
  if (!segment) return undefined;
  if (firsts.xmp) updateXmp(inHeader(firsts.xmp, 'xmp'), orientation, density !== undefined);
  if (firsts.photoshop && density) overwriteResolution(inHeader(firsts.photoshop, 'photoshop'), density);
  if (firsts.mpf) {
    const [growth, endMarker] = [segment.length - (end - start), trailer ? 2 : 0];
    growFirstPicture(
      inHeader(firsts.mpf, 'mpf'),
      growth + endMarker,
      (start > firsts.mpf.start ? growth : 0) + endMarker,
    );
  }
  const head = join([header.subarray(0, start), segment, header.subarray(end)]);
  return [head, file.subarray(headerEnd), ...(trailer ? [trailer] : [])];
}

function reoriented(exif: Exif, orientation: number, density: Density | undefined): Bytes {
  return withFields(exif, [exif.tiff.field(TAG.orientation, SHORT, orientation), ...densityFields(exif.tiff, density)]);
}

/** Rewrites a block in its own segments. Returns false if it would grow, or a browser, which reads one segment, would miss the tag. */
function overwriteExif(
  segments: Segment[],
  orientation: number,
  density: Density | undefined,
  placeOf: (segment: Segment) => Bytes,
): boolean {
  const [exif, places] = [readExif(joinExif(segments)), segments.map(placeOf)];
  let block = exif && exif.main.end <= places[0]!.length ? reoriented(exif, orientation, density) : undefined;
  if (!block || block.length !== exif?.block.length) return false;
  for (const place of places) {
    place.set(block.subarray(0, place.length));
    block = block.subarray(place.length);
  }
  return true;
}

/** Every comment and application segment but those for colour, and all that follows the picture. */
function* strippedRanges(file: Bytes): Generator<{ start: number; end: number }> {
  for (const segment of segmentsOf(file)) {
    const { marker, start } = segment;
    if (marker === END_OF_IMAGE) yield { start: start + 2, end: file.length };
    else if (marker === COMMENT || (marker >> 4 === 0xe && !COLOR_APPS.includes(appOf(segment)))) yield segment;
  }
}

/** In place, as the packet's length must not change. So an old density is blanked out. */
function updateXmp(packet: Bytes, orientation: number, hasNewDensity: boolean): void {
  // One character a byte, so that an index counts bytes.
  const text = Array.from(packet, (byte) => String.fromCharCode(byte)).join('');
  const prefix = /xmlns:([\w-]{1,40}) ?= ?["']http:\/\/ns\.adobe\.com\/tiff\/1\.0\//.exec(text)?.[1] ?? 'tiff';
  for (const { 0: found, index } of text.matchAll(
    new RegExp(`[<\\s]${prefix}:Orientation\\s*(=\\s*["']|>)\\s*\\d`, 'g'),
  ))
    packet[index + found.length - 1] = String(orientation).charCodeAt(0);
  if (!hasNewDensity) return;
  const name = `${prefix}:(?:[XY]Resolution|ResolutionUnit)`;
  for (const { 0: found, index } of text.matchAll(
    new RegExp(`\\s${name}\\s*=\\s*["'][^"'<]*["']|<${name}>[^<]*</${name}>`, 'g'),
  ))
    packet.fill(' '.charCodeAt(0), index, index + found.length);
}

/** Mends the index of a file's pictures, in place. Their offsets count from the index, and `shift` is the growth behind that. */
function growFirstPicture(index: Bytes, growth: number, shift: number): void {
  const tiff = Tiff.of(index);
  const entries = fieldIn(tiff?.directoryAt(index, index.subarray(4)), PICTURE_ENTRIES)?.value;
  for (let at = 0; tiff && entries && at + 16 <= entries.length; at += 16) {
    const [field, change] = at === 0 ? [4, growth] : [at + 8, shift];
    entries.set(tiff.bytesOf(tiff.numberAt(entries, field, 4) + change, 4), field);
  }
}
