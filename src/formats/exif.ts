import type { Size } from '../types.js';
import { hasText, join, type Bytes } from './bytes.js';
import { densityOf, type Density } from './header.js';
import { FIELD_BYTES, RATIONAL, SHORT, Tiff, type Directory, type Field } from './tiff.js';

export const TAG = {
  interopIndex: 1,
  width: 256,
  height: 257,
  orientation: 274,
  xResolution: 282,
  yResolution: 283,
  resolutionUnit: 296,
  chromaPosition: 531,
  photoDirectory: 34_665,
  gpsDirectory: 34_853,
  components: 37_121,
  colorSpace: 40_961,
  pixelWidth: 40_962,
  pixelHeight: 40_963,
  interopDirectory: 40_965,
  focalPlaneX: 41_486,
  focalPlaneY: 41_487,
};

/** The values of the colour space tag. */
export const [SRGB, UNCALIBRATED] = [1, 65_535];

/** An EXIF block. Only the directories that the standard names are visited, so no offset can loop. */
export interface Exif {
  block: Bytes;
  tiff: Tiff;
  main: Directory;
  photo: Directory | undefined;
  gps: Directory | undefined;
  interop: Directory | undefined;
  /** 1 to 8. */
  orientation: number;
  density: Density | undefined;
  /** The size that it asks for the picture to be shown at. */
  size: Size;
  /** Whether it marks the picture as Adobe RGB, which cameras do in place of embedding that profile. */
  saysAdobeRgb: boolean;
}

export function fieldIn(
  directory: Pick<Directory, 'fields'> | undefined,
  tag: number,
): Directory['fields'][number] | undefined {
  return directory?.fields.find((field) => field.tag === tag);
}

/** Returns undefined if it is damaged. */
export function readExif(block: Bytes | undefined): Exif | undefined {
  const tiff = block && Tiff.of(block);
  const main = block && tiff?.directoryAt(block, block.subarray(4));
  if (!block || !tiff || !main) return undefined;
  const directoryIn = (parent: Directory | undefined, tag: number): Directory | undefined => {
    const pointer = fieldIn(parent, tag);
    return pointer && tiff.directoryAt(block, pointer.value);
  };
  const numberIn = (directory: Directory | undefined, tag: number): number => tiff.numberIn(fieldIn(directory, tag));
  const photo = directoryIn(main, TAG.photoDirectory);
  const interop = directoryIn(photo, TAG.interopDirectory);
  // Browsers take no orientation of another type.
  const turn = fieldIn(main, TAG.orientation);
  const orientation = turn?.type === SHORT && turn.value.length === 2 ? tiff.numberIn(turn) : 1;
  const [unit, index] = [numberIn(main, TAG.resolutionUnit), fieldIn(interop, TAG.interopIndex)];
  return {
    block,
    tiff,
    main,
    photo,
    interop,
    gps: directoryIn(main, TAG.gpsDirectory),
    orientation: orientation >= 1 && orientation <= 8 ? orientation : 1,
    density: densityOf(
      numberIn(main, TAG.xResolution),
      numberIn(main, TAG.yResolution),
      unit === 1 ? undefined : unit === 3 ? 2.54 : 1,
    ),
    size: { width: numberIn(photo, TAG.pixelWidth), height: numberIn(photo, TAG.pixelHeight) },
    saysAdobeRgb: numberIn(photo, TAG.colorSpace) === UNCALIBRATED && !!index && hasText(index.value, 0, 'R03'),
  };
}

export function densityFields(tiff: Tiff, density: Density | undefined): Field[] {
  if (!density) return [];
  const { x, y, isRatio } = density;
  return [
    tiff.field(TAG.xResolution, RATIONAL, x),
    tiff.field(TAG.yResolution, RATIONAL, y),
    tiff.field(TAG.resolutionUnit, SHORT, isRatio ? 1 : 2),
  ];
}

/** An EXIF block that holds a density and nothing else. */
export function exifOfDensity(density: Density): Bytes {
  const tiff = new Tiff(false);
  return tiff.write(densityFields(tiff, density));
}

/**
 * The same block with these fields in its main directory. Nothing in it moves, as makers' notes hold offsets. So what has no place
 * is written at the end, and the main directory too if it lacks one of the tags.
 */
export function withFields({ block, tiff, main }: Exif, fields: Field[]): Bytes {
  const copy = block.slice();
  const added: ArrayLike<number>[] = [block.length % 2 ? [0] : []];
  const end = (): number => added.reduce((sum, { length }) => sum + length, block.length);
  const thumbnail = tiff.directoryAt(block, block.subarray(main.end));
  const missing: { tag: number; head: Bytes }[] = [];
  for (const field of fields) {
    const head = tiff.headOf(field, end());
    if (field.value.length > 4) added.push(field.value);
    // A tag may stand twice, and readers differ over which counts. The thumbnail turns with the picture.
    const copies = [...main.fields, ...(field.tag === TAG.orientation ? (thumbnail?.fields ?? []) : [])];
    for (const { tag, at } of copies) if (tag === field.tag) copy.set(head, at);
    if (!fieldIn(main, field.tag)) missing.push({ tag: field.tag, head });
  }
  if (missing.length === 0) return added.length > 1 ? join([copy, ...added]) : copy;

  const kept = Array.from({ length: tiff.numberAt(block, main.start, 2) }, (_, n) => {
    const head = copy.subarray(main.start + 2 + FIELD_BYTES * n).subarray(0, FIELD_BYTES);
    return { tag: tiff.numberAt(head, 0, 2), head };
  });
  const heads = [...missing, ...kept].sort((a, b) => a.tag - b.tag).map(({ head }) => head);
  copy.set(tiff.bytesOf(end(), 4), 4);
  return join([copy, ...added, tiff.bytesOf(heads.length, 2), ...heads, block.subarray(main.end, main.end + 4)]);
}
