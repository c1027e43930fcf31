import { sourceError } from '../errors.js';
import type { PatchReader } from '../pixels/patch-reader.js';
import { createPatch, indexIn, pastePatch, type Patch } from '../pixels/patch.js';
import { fullValue } from '../pixels/pixels.js';
import { boxOf, contains } from '../plan/geometry/box.js';
import { checkWhole } from '../sources/browser-source.js';
import { snapshotOf } from '../sources/snapshot.js';
import type { Size } from '../types.js';
import { numberAt, type Bytes } from './formats/bytes.js';
import { isIntact, pngChunksOf, type PngChunk } from './formats/png.js';
import { webpWithoutProfile } from './formats/webp.js';
import type { FileKind, ImageFile } from './identify.js';
import {
  cutShortError,
  readerOfStored,
  routeColors,
  upright,
  withProfile,
  type DecodeOptions,
  type OpenedFile,
} from './open-file.js';
import { damagedPng, PngDecoder, type PngPixels } from './png-decoder.js';

export interface Frame {
  reader: PatchReader;
  milliseconds: number;
}

export interface AnimatedFile extends Omit<OpenedFile, 'reader'> {
  count: number;
  /** 0 is for ever. */
  plays: number;
  /** Each is whole, and lasts until the next is asked for. */
  frames(): AsyncGenerator<Frame>;
  close(): void;
}

const MIME_TYPES: Partial<Record<FileKind, string>> = { GIF: 'image/gif', WebP: 'image/webp', AVIF: 'image/avif' };

/** Nothing if the file is a still picture. `onFrames` may refuse what a header claims. */
export async function openAnimation(
  file: ImageFile,
  decodeOptions: DecodeOptions,
  onFrames: (count: number, size: Size) => void,
): Promise<AnimatedFile | undefined> {
  const { kind, parsed, blob } = file;
  const type = kind && MIME_TYPES[kind];
  if (parsed?.isCutShort && kind !== 'PNG') throw cutShortError(kind);
  const isSequence = kind === 'AVIF' && (await blob.slice(8, 12).text()) === 'avis';
  if (!isSequence && !(parsed?.size && parsed.frames > 1)) return undefined;
  if (parsed?.size) onFrames(parsed.frames, parsed.size);
  if (parsed && !type) return openAnimatedPng(parsed, decodeOptions);

  if (typeof ImageDecoder === 'undefined' || !(await ImageDecoder.isTypeSupported(type!))) {
    throw sourceError(
      `an animated ${kind} file, whose frames cannot be decoded here, as there is no ImageDecoder for it. Convert it to an animated PNG, or leave animated out.`,
    );
  }
  const route = routeColors(parsed?.tags ?? {}, decodeOptions);
  const data =
    parsed && route.isCarried ? webpWithoutProfile(parsed.bytes) : (parsed?.bytes ?? (await blob.arrayBuffer()));
  const decoder = new ImageDecoder({ type: type!, data });
  const refuse = (cause: unknown): never => {
    decoder.close();
    throw sourceError(`a damaged ${kind} file, whose frames this browser cannot decode.`, { cause });
  };
  await Promise.all([decoder.tracks.ready, decoder.completed]).catch(refuse);
  const { frameCount, repetitionCount } = decoder.tracks.selectedTrack ?? refuse(undefined);
  // A decoder may pass over the frames behind a fault.
  const count = parsed?.frames ?? frameCount;

  async function* frames(): AsyncGenerator<Frame> {
    for (let frameIndex = 0; frameIndex < count; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex }).catch(refuse);
      try {
        const size = parsed?.size ?? { width: image.displayWidth, height: image.displayHeight };
        onFrames(count, size);
        const bitmap = checkWhole(await createImageBitmap(image), size);
        const reader = snapshotOf(bitmap, route.colorSpace);
        yield {
          reader: route.isCarried ? withProfile(reader, route.profile) : reader,
          milliseconds: (image.duration ?? 0) / 1000,
        };
      } finally {
        image.close();
      }
    }
  }
  const plays = repetitionCount === Infinity ? 0 : repetitionCount + 1;
  return {
    count,
    plays,
    frames,
    tags: route.tags,
    exif: parsed?.exif,
    isTransposed: false,
    close: () => decoder.close(),
  };
}

const [CLEARS_AFTER, RESTORES_AFTER] = [1, 2];

function openAnimatedPng(
  { bytes, size, tags, exif, isCutShort }: NonNullable<ImageFile['parsed']>,
  decodeOptions: DecodeOptions,
): AnimatedFile {
  if (isCutShort) throw cutShortError('PNG');
  const { width, height } = size!;
  const route = routeColors(tags, decodeOptions);
  const orientation = exif?.orientation ?? 1;
  const decoder = new PngDecoder(bytes, true);
  const parts: { control: Bytes; chunks: PngChunk[] }[] = [];
  let plays = 0;
  for (const chunk of pngChunksOf(bytes)) {
    const { name, body } = chunk;
    if ((name === 'acTL' || name === 'fcTL') && !isIntact(chunk))
      throw damagedPng('a checksum of its animation is wrong');
    if (name === 'acTL') plays = numberAt(body, 4, 4);
    else if (name === 'fcTL') parts.push({ control: body, chunks: [] });
    else if (name === 'IDAT' || name === 'fdAT') parts[parts.length - 1]?.chunks.push(chunk);
  }

  async function* frames(): AsyncGenerator<Frame> {
    let screen: Patch | undefined;
    for (const { control, chunks } of parts) {
      const field = (start: number, length = 4): number => numberAt(control, start, length);
      const box = { width: field(4), height: field(8), x: field(12), y: field(16) };
      if (box.width * box.height === 0 || !contains(boxOf({ width, height }), box))
        throw damagedPng('a frame lies outside the picture');
      const patch: Patch = {
        ...box,
        ...(await decoder.decode(box, chunks, chunks[0]?.name === 'fdAT' ? 4 : 0, decodeOptions.yieldToPage)),
        channels: 4,
      };
      screen ??= createPatch(boxOf({ width, height }), patch);
      const shown = { ...screen, data: screen.data.slice() };
      if (control[25]) blendOver(shown, patch);
      else pastePatch(shown, patch);

      if (control[24] !== RESTORES_AFTER) screen.data.set(shown.data);
      if (control[24] === CLEARS_AFTER) pastePatch(screen, createPatch(box, patch));
      const reader = await readerOfStored(
        upright(shown as PngPixels, orientation),
        tags,
        route,
        decodeOptions.yieldToPage,
      );
      yield { reader, milliseconds: (1000 * field(20, 2)) / (field(22, 2) || 100) };
    }
  }
  return { count: parts.length, plays, frames, tags: route.tags, exif, isTransposed: orientation > 4, close() {} };
}

function blendOver(target: Patch, patch: Patch): void {
  const [to, from, full] = [target.data, patch.data, fullValue(patch)];
  for (let y = patch.y, i = 0; y < patch.y + patch.height; y++) {
    for (let x = 0, o = indexIn(target, patch.x, y); x < patch.width; x++, i += 4, o += 4) {
      const above = from[i + 3]!;
      const below = to[o + 3]! * (1 - above / full);
      if (above === 0) continue;
      for (let channel = 0; channel < 3; channel++)
        to[o + channel] = Math.round((above * from[i + channel]! + below * to[o + channel]!) / (above + below));
      to[o + 3] = Math.round(above + below);
    }
  }
}
