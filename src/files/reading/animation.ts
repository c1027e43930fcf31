import { sourceError } from '../../errors.js';
import { webpFramesOf, webpPlaysOf } from '../../formats/webp.js';
import { PatchMemory } from '../../pixels/patch-memory.js';
import { readerOf, type PatchReader } from '../../pixels/patch-reader.js';
import { createPatch, pastePatch, type Patch } from '../../pixels/patch.js';
import type { Encoding } from '../../pixels/pixels.js';
import { boxOf, contains, splitBox } from '../../plan/geometry/box.js';
import { SAFE_CANVAS } from '../../platform/canvas.js';
import { checkWhole } from '../../sources/browser-source.js';
import { snapshotOf } from '../../sources/snapshot.js';
import type { Size } from '../../types.js';
import { composeFrames, type FramePart } from './compose-frames.js';
import { cutShortError, type ImageFile, type Origin } from '../inspecting/identify.js';
import { openByBrowser } from './open-file.js';
import type { DecodeOptions } from './opened-file.js';
import { pngFramesOf, pngPlaysOf, readerOfPng, storedFrame } from './open-png.js';
import { PngDecoder } from '../png-codec/png-decoder.js';
import { chooseRoute, type Route } from './route.js';

export interface Frame {
  reader: PatchReader;
  milliseconds: number;
}

interface Animation {
  count: number;
  /** How often the animation plays. 0 means for ever. */
  plays: number;
  /** Each frame is a whole picture, and is valid until the next one is asked for. */
  frames(): AsyncGenerator<Frame>;
  close?: () => void;
}

export type AnimatedFile = Animation & { origin: Origin };

/** Throws if the number or the size of frames in a header is past the limits. */
type OnFrames = (count: number, size: Size) => void;

/** Returns undefined if the file is a still picture. */
export async function openAnimation(
  file: ImageFile,
  options: DecodeOptions,
  onFrames: OnFrames,
): Promise<AnimatedFile | undefined> {
  const { kind, parsed, blob } = file;
  const isSequence = kind === 'AVIF' && (await blob.slice(8, 12).text()) === 'avis';
  const isAnimated = isSequence || (!!parsed?.size && (parsed.frames > 1 || !!parsed.hidesStill));
  // A still PNG may lack no more than its last chunk.
  if (parsed?.isCutShort && (isAnimated || kind !== 'PNG')) throw cutShortError(kind);
  if (!isAnimated) return undefined;
  if (parsed?.size) onFrames(parsed.frames, parsed.size);

  const route = chooseRoute(file, { ...options, isAnimated });
  const open = kind === 'PNG' ? openAnimatedPng : kind === 'WebP' ? openAnimatedWebp : undefined;
  return {
    ...(open?.(file, route, options) ?? (await openByImageDecoder(file, route, onFrames))),
    origin: route.origin,
  };
}

function openAnimatedPng({ parsed }: ImageFile, route: Route, { yieldToPage }: DecodeOptions): Animation {
  const { bytes, size } = parsed!;
  const decoder = new PngDecoder(bytes, true);
  async function* frames(): AsyncGenerator<Frame> {
    for await (const { pixels, milliseconds } of composeFrames(size!, () =>
      pngFramesOf(bytes, size!, decoder, yieldToPage),
    ))
      yield { reader: readerOfPng(storedFrame(pixels), route, yieldToPage), milliseconds };
  }
  return { count: parsed!.frames, plays: pngPlaysOf(bytes), frames };
}

/** Each frame is decoded as a still, since the frames of an `ImageDecoder` are premultiplied. */
function openAnimatedWebp(file: ImageFile, route: Route, options: DecodeOptions): Animation {
  const { bytes, size, frames: count } = file.parsed!;
  let encoding!: Encoding;
  async function* parts(): AsyncGenerator<FramePart> {
    for (const { box, still, ...placement } of webpFramesOf(
      bytes,
      route.name === 'shown' ? file.tags.icc : undefined,
    )) {
      if (!contains(boxOf(size!), box)) throw sourceError('a damaged WebP file: a frame lies outside the picture.');
      const reader = await openByBrowser({ ...file, parsed: { ...file.parsed!, size: box } }, route, options, still);
      encoding = reader.encoding;
      yield { ...placement, patch: { ...(await readWhole(reader).finally(() => reader.close())), ...box } };
    }
  }
  async function* frames(): AsyncGenerator<Frame> {
    for await (const { pixels, milliseconds } of composeFrames(size!, parts))
      yield { reader: { ...readerOf(pixels), encoding }, milliseconds };
  }
  return { count, plays: webpPlaysOf(bytes), frames };
}

async function readWhole(reader: PatchReader): Promise<Patch> {
  const memory = new PatchMemory();
  let whole: Patch | undefined;
  for (const box of splitBox(boxOf(reader.size), SAFE_CANVAS)) {
    const piece = await reader.read(box, memory);
    pastePatch((whole ??= createPatch(boxOf(reader.size), piece)), piece, box);
  }
  return whole!;
}

/** For GIF and AVIF. */
async function openByImageDecoder(
  { kind, parsed, blob }: ImageFile,
  route: Route,
  onFrames: OnFrames,
): Promise<Animation> {
  const type = kind === 'GIF' ? 'image/gif' : 'image/avif';
  if (typeof ImageDecoder === 'undefined' || !(await ImageDecoder.isTypeSupported(type))) {
    throw sourceError(
      `an animated ${kind} file, whose frames cannot be decoded here, as there is no ImageDecoder for it. Convert it to an animated PNG, or leave animated out.`,
    );
  }
  const decoder = new ImageDecoder({ type, data: parsed?.bytes ?? (await blob.arrayBuffer()) });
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
        yield { reader: snapshotOf({ bitmap }, route.colorSpace), milliseconds: (image.duration ?? 0) / 1000 };
      } finally {
        image.close();
      }
    }
  }
  return { count, plays: repetitionCount === Infinity ? 0 : repetitionCount + 1, frames, close: () => decoder.close() };
}
