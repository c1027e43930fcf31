import { canEncode } from '../../files/browser-codecs/browser-encoder.js';
import type { FileKind } from '../../files/inspecting/file-kind.js';
import { PatchMemory } from '../../pixels/patch-memory.js';
import type { PatchReader } from '../../pixels/patch-reader.js';
import { hasTranslucent } from '../../pixels/rgba.js';
import { boxOf, splitBox } from '../../plan/geometry/box.js';

/** What `type: 'source'` stands for. */
const OWN_TYPES: Partial<Record<FileKind, string>> = {
  JPEG: 'image/jpeg',
  WebP: 'image/webp',
  AVIF: 'image/jpeg',
  HEIC: 'image/jpeg',
};

const PIECE = { width: 2048, height: 256 };

/** For a still of this kind, as far as that is known before it is decoded. */
export async function typeLike(kind: FileKind | undefined): Promise<string> {
  const type = kind && OWN_TYPES[kind];
  return type && (await canEncode(type)) ? type : 'image/png';
}

/** An AVIF or a HEIC often has an alpha channel that hides nothing, so its pixels are asked. A failure closes the reader. */
export async function typeAfterDecoding(
  type: string,
  kind: FileKind | undefined,
  reader: PatchReader,
  yieldToPage: () => Promise<void>,
): Promise<string> {
  if (type !== 'image/jpeg' || kind === 'JPEG') return type;
  try {
    for (const box of splitBox(boxOf(reader.size), PIECE)) {
      await yieldToPage();
      if (hasTranslucent((await reader.read(box, new PatchMemory())).data)) return 'image/png';
    }
    return type;
  } catch (error) {
    reader.close();
    throw error;
  }
}
