import { numberAt, type Bytes } from './bytes.js';
import type { Header } from './header.js';

const [EXTENSION, IMAGE] = [0x21, 0x2c];

function paletteBytes(flags = 0): number {
  return flags & 128 ? 6 << (flags & 7) : 0;
}

export function readGif(file: Bytes): Header {
  const littleAt = (start: number): number => numberAt(file, start, 2, true);
  const size = { width: littleAt(6), height: littleAt(8) };
  let frames = 0;
  let at = 13 + paletteBytes(file[10]);
  while (file[at] === EXTENSION || file[at] === IMAGE) {
    const isImage = file[at] === IMAGE;
    if (isImage && frames === 0) {
      // A browser makes room for a first frame that overhangs the screen.
      size.width = Math.max(size.width, littleAt(at + 1) + littleAt(at + 5));
      size.height = Math.max(size.height, littleAt(at + 3) + littleAt(at + 7));
    }
    at += isImage ? 11 + paletteBytes(file[at + 9]) : 2;
    while (file[at]) at += file[at]! + 1;
    if (++at <= file.length && isImage) frames++;
  }
  return { size, frames, isCutShort: at > file.length || (at === file.length && frames === 0), tags: {} };
}
