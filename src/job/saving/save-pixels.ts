import type { RotationError } from '../../errors.js';
import { kindOf } from '../../files/inspecting/file-kind.js';
import { identify, type ImageFile } from '../../files/inspecting/identify.js';
import { tagsAfter } from '../../files/metadata/kept-tags.js';
import { AnimationEncoder } from '../../files/png-codec/png-encoder.js';
import type { OnRows } from '../../files/png-codec/png-rows.js';
import { openAnimation, type AnimatedFile } from '../../files/reading/animation.js';
import { openFile } from '../../files/reading/open-file.js';
import type { OpenedFile } from '../../files/reading/opened-file.js';
import { fileWriter, indicesWriter } from '../../files/writing/write-file.js';
import type { Tags } from '../../formats/header.js';
import { HAS_ALPHA } from '../../formats/png.js';
import type { Color } from '../../plan/edges.js';
import { activeKernel, type Rotation } from '../../plan/rotation.js';
import { abortable, stopIfAborted } from '../../platform/abort.js';
import { yieldWhenDue } from '../../platform/timing.js';
import { checkEncodedSize, refusalToEncode } from '../../request/checks/encoder.js';
import type { FileOptions } from '../../request/checks/file-options.js';
import type { Controls, JobRequest } from '../../request/checks/job-options.js';
import { checkFrames } from '../../request/checks/values.js';
import type { Raster, Size } from '../../types.js';
import { isFile, type JobSource } from '../opening/job-source.js';
import { decodeOptionsOf, openSource } from '../opening/open-source.js';
import { contentAfter, fromHalvedPlanes, inFewestChannels } from '../planning/lighter-plans.js';
import { planJob } from '../planning/plan-job.js';
import { shareWithGpu } from '../running/job-gpu.js';
import { intoRaster, runJob, type Job } from '../running/run-job.js';
import { typeAfterDecoding, typeLike } from './source-type.js';

/** The share of the reported progress that rotating takes. Encoding takes the rest. */
const ROTATING = 0.6;

/** Rotates a source's pixels and encodes them. With `animated`, that is every frame of a file that has several. */
export async function savePixels(source: JobSource, request: JobRequest, file: FileOptions): Promise<Blob> {
  const identified = file.animated && isFile(source) ? await identify(source) : undefined;
  const animation =
    identified &&
    (await openAnimation(identified, decodeOptionsOf(request, 'image/png'), (count, size) =>
      checkFrames('source', count, size),
    ));
  return animation
    ? saveAnimation(animation, request, file).finally(animation.close)
    : saveStill(source, request, file, identified);
}

/** The progress callbacks for one frame of a file. Rotating and encoding take turns, band by band, so each has its own share. */
function progressOf(
  request: JobRequest,
  frame: number,
  frames: number,
): { controls: Controls; onRowsOf: (size: Size) => OnRows } {
  let [rotated, encoded] = [0, 0];
  const report = (): void => request.onProgress((frame + ROTATING * rotated + (1 - ROTATING) * encoded) / frames);
  return {
    controls: {
      ...request,
      onProgress(fraction) {
        rotated = fraction;
        report();
      },
    },
    onRowsOf:
      ({ height }) =>
      async (rows) => {
        await yieldWhenDue();
        stopIfAborted(request.signal);
        if (rows === 0) return;
        encoded = rows / height;
        report();
      },
  };
}

/** `identified` is the source, if it is a file that has been read already. */
function saveStill(source: JobSource, request: JobRequest, file: FileOptions, identified?: ImageFile): Promise<Blob> {
  const { controls, onRowsOf } = progressOf(request, 0, 1);
  let opened!: OpenedFile;
  let refusal: RotationError | undefined;
  const followsSource = file.type === 'source';
  let type = followsSource ? 'image/png' : file.type;
  const job: Job<Blob> = {
    opensAtOnce: !isFile(source),
    async open() {
      const kind = followsSource && isFile(source) ? await kindOf(source) : undefined;
      if (kind) type = await typeLike(kind);
      const decodeOptions = decodeOptionsOf(request, type);
      const opening = identified ? openFile(identified, decodeOptions) : openSource(source, request, type);
      // Side by side, so that the source is captured at once.
      [opened, refusal] = await Promise.all([opening, refusalToEncode(type)]);
      if (kind) type = await typeAfterDecoding(type, kind, opened.reader, decodeOptions.yieldToPage);
      return opened.reader;
    },
    plan(reader) {
      const { own, indices, origin, pngForm: form } = opened;
      const asRgba = planJob(reader, request);
      const { rotation } = asRgba;
      const size = rotation.layout.output;
      checkEncodedSize(type, size);
      if (refusal) throw refusal;
      const tags = tagsAfter(origin, rotation.sourceLayout, reader.encoding.colorSpace, file);
      if (indices && !activeKernel(rotation)) {
        const behind = request.options.fillValue ?? rotation.background;
        const writer = indicesWriter({ size, encoding: indices.encoding, form, tags }, behind, onRowsOf(size));
        return { rotation: { ...rotation, background: [0, 0, 0, 0] }, source: indices, writer };
      }
      const [value] = rotation.background;
      const fillsOpaque = rotation.edges === 'fill' && !hasOwnAlpha(source, opened, type);
      const matte = type === 'image/jpeg' ? matteOf(rotation) : undefined;
      const isFlattened = matte && rotation.background[3] > 0;
      const background: Color = fillsOpaque ? [value, value, value, 1] : isFlattened ? matte : rotation.background;
      const exact = inFewestChannels({ ...asRgba, rotation: { ...rotation, background } }, own);
      const plan = type === 'image/png' ? exact : fromHalvedPlanes(exact);
      const outgoing = { size, encoding: plan.source.encoding, content: contentAfter(plan), form, tags };
      return { ...plan, writer: fileWriter(outgoing, { type, quality: file.quality, matte }, onRowsOf(size)) };
    },
  };
  // The browser's encoder cannot be stopped.
  return abortable(runJob(job, controls, shareWithGpu), request.signal);
}

/** What a JPEG shows where its picture is transparent: the background on white, which is also all that its corners show. */
function matteOf({ edges, background: [r, g, b, a] }: Rotation): Color {
  const onWhite = (share: number): number => (edges === 'fill' ? 1 : Math.round(255 * (a * share + 1 - a)) / 255);
  return [onWhite(r), onWhite(g), onWhite(b), 1];
}

/** Files are planned as RGBA. A fill value goes into alpha only where that is known to be a channel of the data. */
function hasOwnAlpha(source: JobSource, { pngForm }: OpenedFile, type: string): boolean {
  return type === 'image/png' && (pngForm ? (pngForm.colorType & HAS_ALPHA) !== 0 : !isFile(source));
}

async function saveAnimation(animation: AnimatedFile, request: JobRequest, file: FileOptions): Promise<Blob> {
  const encoder = new AnimationEncoder();
  let tags: Tags | undefined;
  const plan: Job<Raster>['plan'] = (reader) => {
    const planned = planJob(reader, request);
    const { sourceLayout: layout } = planned.rotation;
    checkFrames('The result', animation.count, layout.output);
    tags ??= tagsAfter(animation.origin, layout, reader.encoding.colorSpace, file);
    return intoRaster(planned);
  };
  let frame = 0;
  for await (const { reader, milliseconds } of animation.frames()) {
    const { controls, onRowsOf } = progressOf(request, frame++, animation.count);
    const turned = await runJob({ open: async () => reader, opensAtOnce: true, plan }, controls, shareWithGpu);
    await encoder.add(turned, milliseconds, onRowsOf(turned));
  }
  return encoder.finish(animation.plays, tags!);
}
