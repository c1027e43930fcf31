import { exifSegment, withSegments, xmpSegment } from './jpeg-files.js';
import { ascii } from './png-files.js';

export const THUMBNAIL = 'the old thumbnail';

/** Little-endian EXIF for a 60×40 picture at 300×150 dpi, with a camera's make, a place and a thumbnail. */
export function cameraExif(orientation) {
  const little = (value, length) => Array.from({ length }, (_, n) => (value >>> (8 * n)) & 255);
  const directory = (fields, next) => [
    ...little(fields.length, 2),
    ...fields.flatMap(([tag, type, count, value]) => [
      ...little(tag, 2),
      ...little(type, 2),
      ...little(count, 4),
      ...little(value, 4),
    ]),
    ...little(next, 4),
  ];
  const [details, place, values, second, thumbnail] = [98, 128, 146, 170, 200];
  return [
    ...ascii('II*\0'),
    ...little(8, 4),
    ...directory(
      [
        [271, 2, 8, values + 16],
        [274, 3, 1, orientation],
        [282, 5, 1, values],
        [283, 5, 1, values + 8],
        [296, 3, 1, 2],
        [34_665, 4, 1, details],
        [34_853, 4, 1, place],
      ],
      second,
    ),
    ...directory(
      [
        [40_962, 4, 1, 60],
        [40_963, 3, 1, 40],
      ],
      0,
    ),
    ...directory([[1, 2, 2, 78]], 0),
    ...[300, 1, 150, 1].flatMap((value) => little(value, 4)),
    ...ascii('Example\0'),
    ...directory(
      [
        [513, 4, 1, thumbnail],
        [514, 4, 1, THUMBNAIL.length],
      ],
      0,
    ),
    ...ascii(THUMBNAIL),
  ];
}

export const cameraXmp = (
  orientation,
) => `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:t="http://ns.adobe.com/tiff/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/" t:Orientation="${orientation}">
<exif:PixelXDimension>60</exif:PixelXDimension><dc:title>Café</dc:title><xmp:Thumbnails>${THUMBNAIL}</xmp:Thumbnails>
</rdf:Description></rdf:RDF></x:xmpmeta>`;

export const withCameraTags = (jpeg, orientation) =>
  withSegments(jpeg, exifSegment(cameraExif(orientation)), xmpSegment(cameraXmp(orientation)));
