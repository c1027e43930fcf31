import { FlatSurface } from '../gpu/gl/flat-surface.js';
import { FORMATS } from '../gpu/gl/formats.js';
import { byteLengthOf, ReadBuffer, STAMP_BYTES } from '../gpu/gl/read-buffer.js';
import { is } from '../platform/class-of.js';
import type { Size } from '../types.js';
import { ownTurnOf } from './video-frame.js';

// `texImage2D` of a video is its fastest way to a texture. But a browser may ignore the shape of its pixels, its turn or its colour
// tags there, or leave its chroma blocky, and which it does depends on the decoder. So the video's own frames are tried.

type Video = HTMLVideoElement | VideoFrame;

/** A trial compares so many whole rows, the first and the last among them. */
const ROWS = 16;

/** In levels: what two conversions may differ by, and what is plainly another colour. */
const ROUNDING = 2;
const PLAIN_GAP = 24;

/** A video can change with no sign of it, so even a way that has passed is tried again after so many frames. */
const RETRIAL_FRAMES = 256;

/** A playing video may move on between the two uploads of a trial, so one failure is not final. */
const MOST_FAILURES = 3;

const { storage } = FORMATS.rgba8;

/** What is known of the frames of one kind that have come in a row. */
interface Run {
  kind: string;
  frames: number;
  failures: number;
  hasPassed: boolean;
}

/** Finds out whether a video may be uploaded directly. It never waits for the GPU's answer. */
export class VideoTrial {
  readonly #gl: WebGL2RenderingContext;
  #run: Run | undefined;
  #buffer: ReadBuffer | undefined;
  #isReading = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
  }

  /** Makes `surface` the video's frame. `uploadAsShown` does that in a way that is always right. */
  upload(surface: FlatSurface, video: Video, size: Size, uploadAsShown: () => void): void {
    const kind = kindOf(video, size);
    if (this.#run?.kind !== kind) this.#run = { kind, frames: 0, failures: 0, hasPassed: false };
    const run = this.#run;
    run.frames++;
    const isTried = isDue(run) && !this.#isReading;
    if (run.hasPassed && !isTried) return surface.replaceWithFrame(size, video);
    uploadAsShown();
    // A lost context is reported by the next draw, and any other fault leaves the safe way in use.
    if (isTried) this.#try(run, surface, video, size).catch(() => recordFailure(run));
  }

  dispose(): void {
    this.#buffer?.dispose();
    this.#buffer = undefined;
  }

  async #try(run: Run, shown: FlatSurface, video: Video, size: Size): Promise<void> {
    const both = { width: size.width, height: 2 * ROWS };
    const buffer = (this.#buffer ??= new ReadBuffer(this.#gl));
    const [direct, rows] = [new FlatSurface(this.#gl, false), new FlatSurface(this.#gl, false)];
    let reading: Promise<void>;
    try {
      direct.replaceWithFrame(size, video);
      rows.reshape(both, storage);
      [shown, direct].forEach((surface, half) => this.#copyRows(surface, size, rows, half * ROWS));
      reading = buffer.readFrom(rows.framebuffer, both, storage);
    } finally {
      for (const surface of [direct, rows]) surface.dispose();
    }
    this.#isReading = true;
    await reading.finally(() => (this.#isReading = false));

    const half = byteLengthOf(both, storage) / 2;
    const memory = new ArrayBuffer(2 * half + STAMP_BYTES);
    if (this.#buffer !== buffer || !buffer.copyTo(memory)) return;
    const [expected, found] = [new Uint8Array(memory, 0, half), new Uint8Array(memory, half, half)];
    if (expected.some((level, n) => Math.abs(level - found[n]!) > ROUNDING)) recordFailure(run);
    else run.hasPassed ||= wouldShowFaults(expected, size.width);
  }

  #copyRows(from: FlatSurface, { width, height }: Size, to: FlatSurface, top: number): void {
    const gl = this.#gl;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from.framebuffer);
    gl.bindTexture(gl.TEXTURE_2D, to.texture);
    for (let row = 0; row < ROWS; row++)
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, top + row, 0, Math.round((row * (height - 1)) / (ROWS - 1)), width, 1);
  }
}

function kindOf(video: Video, size: Size): string {
  return JSON.stringify(
    is(video, 'VideoFrame')
      ? [size, video.format, video.codedWidth, video.visibleRect, video.colorSpace, ownTurnOf(video)]
      : [size, video.currentSrc, (video.srcObject as MediaStream | null)?.id],
  );
}

/** A single frame is not worth a trial. A clip may start with black, so the gaps between trials double. */
function isDue({ frames, failures, hasPassed }: Run): boolean {
  if (frames === 1 || failures >= MOST_FAILURES) return false;
  return frames % RETRIAL_FRAMES === 0 || (!hasPassed && Number.isInteger(Math.log2(frames)));
}

function recordFailure(run: Run): void {
  run.failures++;
  run.hasPassed = false;
}

/** Whether these rows have some colour, and differ from each of their mirror images. */
function wouldShowFaults(rows: Uint8Array, width: number): boolean {
  const differsSomewhere = (otherOf: (x: number, y: number, channel: number) => number): boolean =>
    rows.some((level, n) => {
      const [pixel, channel] = [n >> 2, n % 4];
      return channel < 3 && Math.abs(level - otherOf(pixel % width, Math.floor(pixel / width), channel)) > PLAIN_GAP;
    });
  const at = (x: number, y: number, channel: number): number => rows[4 * (y * width + x) + channel]!;
  return (
    differsSomewhere((x, y) => at(x, y, 1)) &&
    differsSomewhere((x, y, channel) => at(width - 1 - x, y, channel)) &&
    differsSomewhere((x, y, channel) => at(x, ROWS - 1 - y, channel)) &&
    differsSomewhere((x, y, channel) => at(width - 1 - x, ROWS - 1 - y, channel))
  );
}
