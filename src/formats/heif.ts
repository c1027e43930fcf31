import { numberAt, textAt, type Bytes } from './bytes.js';
import { MOST_TAG_BYTES, type Tags } from './header.js';
import { fromTiffHeader, Tiff } from './tiff.js';

// AVIF and HEIC hold their pictures and their tags as numbered items, which a tree of boxes describes.

/** The most boxes that are read in one parent box. A photo in tiles has a few hundred. */
const MOST_BOXES = 10_000;

interface Box {
  name: string;
  body: Bytes;
}

function boxesIn(bytes: Bytes | undefined, start = 0): Box[] {
  const boxes: Box[] = [];
  while (bytes && start + 8 <= bytes.length && boxes.length < MOST_BOXES) {
    const stated = numberAt(bytes, start, 4);
    const [header, length] = stated === 1 ? [16, numberAt(bytes, start + 8, 8)] : [8, stated || bytes.length - start];
    if (length < header) break;
    boxes.push({ name: textAt(bytes, start + 4, 4), body: bytes.subarray(start + header, start + length) });
    start += length;
  }
  return boxes;
}

/** Returns a function that skips some bytes, and reads the number in the next so many. */
function cursorIn(bytes: Bytes, start: number): (length: number, skip?: number) => number {
  return (length, skip = 0) => numberAt(bytes, (start += skip + length) - length, length);
}

/** The EXIF and XMP of the main picture. A gain map or a depth map has its own, which are passed over. */
export function readHeifTags(file: Bytes): Tags {
  const meta = boxesIn(boxesIn(file).find(({ name }) => name === 'meta')?.body, 4);
  const [primary, infos, references, locations, inline] = ['pitm', 'iinf', 'iref', 'iloc', 'idat'].map(
    (wanted) => meta.find(({ name }) => name === wanted)?.body,
  );
  if (!primary || !infos || !locations) return {};
  // The first byte of these boxes is a version, and later ones have wider numbers.
  const mainItem = numberAt(primary, 4, primary[0] ? 4 : 2);
  const idBytes = references?.[0] ? 4 : 2;
  const ofOthers = new Set<number>();
  for (const { name, body } of boxesIn(references, 4)) {
    let isOfMain = false;
    for (let at = idBytes + 2; at < body.length; at += idBytes) isOfMain ||= numberAt(body, at, idBytes) === mainItem;
    if (name === 'cdsc' && !isOfMain) ofOthers.add(numberAt(body, 0, idBytes));
  }
  const items = boxesIn(infos, infos[0] ? 8 : 6).map(({ body }) => {
    const bytes = body[0]! > 2 ? 4 : 2;
    return { id: numberAt(body, 4, bytes), description: textAt(body, 6 + bytes, 200) };
  });
  const itemLike = (pattern: RegExp): Bytes | undefined => {
    const item = items.find(({ id, description }) => pattern.test(description) && !ofOthers.has(id));
    return item && contentOf(item.id, locations, [file, inline]);
  };
  const exif = itemLike(/^Exif/);
  // The item starts with the offset of its header.
  const stated = exif?.subarray(4 + numberAt(exif, 0, 4));
  return {
    exif: stated && (Tiff.of(stated) ? stated : fromTiffHeader(exif!)),
    xmp: itemLike(/^mime.*application\/rdf\+xml/s),
  };
}

/** `stores` are what an item's offsets may count in. An item in several pieces is left out, as no writer cuts up its tags. */
function contentOf(wanted: number, locations: Bytes, stores: (Bytes | undefined)[]): Bytes | undefined {
  const [version = 0, , , , widths = 0, moreWidths = 0] = locations.subarray(0, 6);
  const [offsetBytes, lengthBytes, baseBytes, indexBytes] = [
    widths >> 4,
    widths & 15,
    moreWidths >> 4,
    version ? moreWidths & 15 : 0,
  ];
  const next = cursorIn(locations, 6);
  const idBytes = version > 1 ? 4 : 2;
  for (let left = Math.min(next(idBytes), MOST_BOXES); left > 0; left--) {
    const [id, store, isElsewhere, base, pieces] = [
      next(idBytes),
      version ? next(2) & 15 : 0,
      next(2),
      next(baseBytes),
      next(2),
    ];
    if (id !== wanted) {
      next(0, pieces * (indexBytes + offsetBytes + lengthBytes));
      continue;
    }
    const [start, length] = [base + next(offsetBytes, indexBytes), next(lengthBytes)];
    return pieces === 1 && !isElsewhere && length <= MOST_TAG_BYTES
      ? stores[store]?.subarray(start, start + length)
      : undefined;
  }
  return undefined;
}
