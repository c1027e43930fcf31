import { hasText, join, textAt, type Bytes } from './bytes.js';

// ImageMagick and ExifTool put a JPEG's tags into a PNG as text: a name and a length, each on a line, and then hex.

const KEYWORD = 'Raw profile type ';
const BYTES_A_LINE = 36;

/** The name of the profile in a text chunk with this body, in lower case. */
export function rawProfileNameOf(body: Bytes): string | undefined {
  return hasText(body, 0, KEYWORD) ? textAt(body, KEYWORD.length, 8).split('\0')[0]!.toLowerCase() : undefined;
}

/** Returns undefined if the text is damaged. */
export function readRawProfile(text: Bytes): Bytes | undefined {
  const [heading, length] = /^\s*\S+[^\n]*\n\s*(\d{1,8})\s/.exec(textAt(text, 0, 100)) ?? [];
  if (!heading) return undefined;
  const hex = new TextDecoder().decode(text.subarray(heading.length)).replace(/\s+/g, '');
  if (hex.length < 2 * Number(length) || /[^\da-f]/i.test(hex.slice(0, 2 * Number(length)))) return undefined;
  return new Uint8Array(Number(length)).map((_, n) => parseInt(hex.slice(2 * n, 2 * n + 2), 16));
}

/** The body of a `tEXt` chunk. */
export function writeRawProfile(name: string, profile: Bytes): Bytes {
  const hex = Array.from(profile, (byte, n) => (n % BYTES_A_LINE ? '' : '\n') + byte.toString(16).padStart(2, '0'));
  return join([`${KEYWORD}${name}\0\n${name}\n${String(profile.length).padStart(8)}${hex.join('')}\n`]);
}
