// Makes and takes apart JPEG files and their tags, with nothing of the library's.
import { ascii, words } from './png-files.js';

export const segment = (marker, ...parts) => {
  const body = parts.flatMap((part) => (typeof part === 'string' ? [...new TextEncoder().encode(part)] : [...part]));
  return Uint8Array.from([255, marker, (body.length + 2) >> 8, (body.length + 2) & 255, ...body]);
};
export const exifSegment = (block) => segment(0xe1, 'Exif\0\0', block);
export const xmpSegment = (packet) => segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', packet);
export const jfifSegment = (x, y, thumbnail = []) =>
  segment(
    0xe0,
    'JFIF\0',
    [1, 1, 1, x >> 8, x & 255, y >> 8, y & 255, thumbnail.length / 3, thumbnail.length && 1],
    thumbnail,
  );

/** Puts segments after a JPEG's first two bytes. */
export const withSegments = (jpeg, ...segments) => new Blob([jpeg.slice(0, 2), ...segments, jpeg.slice(2)]);

/** One character a byte. */
export const textOf = async (file) =>
  Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join('');

/** A big-endian TIFF block. A value is a short, a text, bytes, or an object for a directory. */
export function tiffOf(main) {
  const directoryAt = (start, fields) => {
    const entries = Object.entries(fields);
    const values = [];
    const heads = entries.flatMap(([tag, value]) => {
      const offset = start + 6 + 12 * entries.length + values.length;
      const head = (type, count, slot) => [...words(65_536 * tag + type, count), ...[...slot, 0, 0, 0, 0].slice(0, 4)];
      if (typeof value === 'number') return head(3, 1, [value >> 8, value & 255]);
      if (value.length === undefined) return (values.push(...directoryAt(offset, value)), head(4, 1, words(offset)));
      const [type, bytes] = typeof value === 'string' ? [2, ascii(`${value}\0`)] : [7, [...value]];
      if (bytes.length > 4) values.push(...bytes);
      return head(type, bytes.length, bytes.length > 4 ? words(offset) : bytes);
    });
    return [0, entries.length, ...heads, 0, 0, 0, 0, ...values];
  };
  return [...ascii('MM\0*'), ...words(8), ...directoryAt(8, main)];
}

export const ADOBE_RGB_MARK = { 34_665: { 40_961: 65_535, 40_965: { 1: 'R03' } } };

export const PREVIEW = '\xff\xd8\xff\xe0 the old picture';

const resource = (id, body) => [
  ...ascii('8BIM'),
  id >> 8,
  id & 255,
  0,
  0,
  ...words(body.length),
  ...body,
  ...(body.length % 2 ? [0] : []),
];
const dataset = (number, text) => [0x1c, 2, number, 0, text.length, ...ascii(text)];

/** A resolution of 72 dpi, a thumbnail, and IPTC with a caption, a keyword, a copyright and a preview. */
export const photoshopSegment = () =>
  segment(
    0xed,
    'Photoshop 3.0\0',
    resource(0x03ed, [0, 72, 0, 0, 0, 1, 0, 1, 0, 72, 0, 0, 0, 1, 0, 1]),
    resource(0x040c, ascii(PREVIEW)),
    resource(0x0404, [
      ...dataset(120, 'A caption'),
      ...dataset(25, 'keyword'),
      ...dataset(116, 'A copyright'),
      ...dataset(202, 'the old picture'),
    ]),
  );
