import type { Size } from '../types.js';
import { hasText, join, type Bytes } from './bytes.js';
import { densityOf, type Density } from './header.js';
import { RATIONAL, SHORT, Tiff, type Directory, type Field } from './tiff.js';

export const TAG = {
  interopIndex: 1,
  width: 256,
  height: 257,
  orientation: 274,
  xResolution: 282,
  yResolution: 283,
  resolutionUnit: 296,
  photoDirectory: 34_665,
  gpsDirectory: 34_853,
  colorSpace: 40_961,
  pixelWidth: 40_962,
  pixelHeight: 40_963,
  interopDirectory: 40_965,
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

export function fieldIn(directory: Directory | undefined, tag: number): Directory['fields'][number] | undefined {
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
 * The same block with another orientation. Nothing in it moves, as makers' notes hold offsets. So where the tag is missing, the
 * main directory is written again at the end.
 */
export function withOrientation({ block, tiff, main }: Exif, orientation: number): Bytes {
  const head = tiff.headOf(tiff.field(TAG.orientation, SHORT, orientation));
  const copy = block.slice();
  for (const directory of [main, tiff.directoryAt(block, block.subarray(main.end))]) {
    const field = fieldIn(directory, TAG.orientation);
    if (field) copy.set(head, field.at);
  }
  if (fieldIn(main, TAG.orientation)) return copy;

  const split = main.fields.find(({ tag }) => tag > TAG.orientation)?.at ?? main.end;
  const padding = block.length % 2 ? [0] : [];
  copy.set(tiff.bytesOf(block.length + padding.length, 4), 4);
  const count = tiff.bytesOf(tiff.numberAt(block, main.start, 2) + 1, 2);
  return join([copy, padding, count, block.subarray(main.start + 2, split), head, block.subarray(split, main.end + 4)]);
}
