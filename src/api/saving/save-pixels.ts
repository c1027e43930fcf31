import type { RotationError } from '../../errors.js';
import { openAnimation, type AnimatedFile } from '../../files/reading/animation.js';
import { identify, type ImageFile } from '../../files/inspecting/identify.js';
import { tagsAfter } from '../../files/metadata/kept-tags.js';
import { openFile } from '../../files/reading/open-file.js';
import type { OpenedFile } from '../../files/reading/opened-file.js';
import { AnimationEncoder } from '../../files/png-codec/png-encoder.js';
import { resolveIndices } from '../../files/png-codec/png-indices.js';
import { writeFile, type FileOptions } from '../../files/writing/write-file.js';
import type { Tags } from '../../formats/header.js';
import { HAS_ALPHA } from '../../formats/png.js';
import type { Controls } from '../../job/render-job.js';
import { runJob, type Job } from '../../job/run-job.js';
import type { Color } from '../../plan/edges.js';
import { activeKernel } from '../../plan/rotation.js';
import { abortable, stopIfAborted } from '../../platform/abort.js';
import { yieldWhenDue } from '../../platform/timing.js';
import { checkEncodedSize, refusalToEncode } from '../checks/file-options.js';
import type { JobRequest } from '../checks/job-options.js';
import { checkFrames } from '../checks/values.js';
import { decodeOptionsOf, isFile, openSource, type JobSource } from '../opening/open-source.js';
import { planJob } from '../planning/job.js';

/** The share of the reported progress that rotating takes. Encoding takes the rest. */
const ROTATING = 0.6;

/** Rotates a source's pixels and encodes them. If `animated`, that is every frame of a file that has several. */
export async function savePixels(
  source: JobSource,
  request: JobRequest,
  file: FileOptions,
  animated: boolean,
): Promise<Blob> {
  const identified = animated && isFile(source) ? await identify(source) : undefined;
  const animation =
    identified &&
    (await openAnimation(identified, decodeOptionsOf(request, file.type), (count, size) =>
      checkFrames('source', count, size),
    ));
  return animation
    ? saveAnimation(animation, request, file).finally(animation.close)
    : saveStill(source, request, file, identified);
}

/** How rotating and then encoding report on one of so many frames. */
function progressOf(
  request: JobRequest,
  frame: number,
  frames: number,
): { controls: Controls; onBand: (fraction: number) => Promise<void> } {
  const report = (fraction: number): void => request.onProgress((frame + fraction) / frames);
  return {
    controls: { ...request, onProgress: (fraction) => report(ROTATING * fraction) },
    async onBand(fraction) {
      await yieldWhenDue();
      stopIfAborted(request.signal);
      if (fraction > 0) report(ROTATING + (1 - ROTATING) * fraction);
    },
  };
}

/** `identified` is the source, if it is a file that has been read already. */
async function saveStill(
  source: JobSource,
  request: JobRequest,
  file: FileOptions,
  identified?: ImageFile,
): Promise<Blob> {
  let opened!: OpenedFile;
  let refusal: RotationError | undefined;
  let tags!: Tags;
  /** The background or the fill value, if what is turned is an indexed PNG's indices. */
  let behindIndices: Color | number | undefined;
  const job: Job = {
    opensAtOnce: !isFile(source),
    async open() {
      const opening = identified
        ? openFile(identified, decodeOptionsOf(request, file.type))
        : openSource(source, request, file.type);
      // Side by side, so that the source is captured at once.
      [opened, refusal] = await Promise.all([opening, refusalToEncode(file.type)]);
      return opened.reader;
    },
    plan(reader) {
      const plan = planJob(reader, request);
      const { rotation } = plan;
      checkEncodedSize(file.type, rotation.layout.output);
      if (refusal) throw refusal;
      tags = tagsAfter(opened.origin, rotation.layout, reader.encoding.colorSpace, file.metadata);
      if (opened.indices && !activeKernel(rotation)) {
        behindIndices = request.options.fillValue ?? rotation.background;
        return { rotation: { ...rotation, background: [0, 0, 0, 0] }, source: opened.indices };
      }
      if (rotation.edges !== 'fill' || hasOwnAlpha(source, opened, file)) return plan;
      const [value] = rotation.background;
      return { ...plan, rotation: { ...rotation, background: [value, value, value, 1] } };
    },
  };
  const { controls, onBand } = progressOf(request, 0, 1);
  const pixels = await runJob(job, controls);
  const { raster, form } =
    behindIndices !== undefined
      ? resolveIndices(pixels, opened.pngForm!, behindIndices)
      : { raster: pixels, form: opened.pngForm };
  return abortable(writeFile(raster, form, tags, file, onBand), request.signal);
}

/** Files are turned as RGBA. A fill value goes into alpha only where that is known to be a channel of the data. */
function hasOwnAlpha(source: JobSource, { pngForm }: OpenedFile, { type }: FileOptions): boolean {
  return type === 'image/png' && (pngForm ? (pngForm.colorType & HAS_ALPHA) !== 0 : !isFile(source));
}

async function saveAnimation(animation: AnimatedFile, request: JobRequest, file: FileOptions): Promise<Blob> {
  const encoder = new AnimationEncoder();
  let tags: Tags | undefined;
  const plan: Job['plan'] = (reader) => {
    const planned = planJob(reader, request);
    const { layout } = planned.rotation;
    checkFrames('The result', animation.count, layout.output);
    tags ??= tagsAfter(animation.origin, layout, reader.encoding.colorSpace, file.metadata);
    return planned;
  };
  let frame = 0;
  for await (const { reader, milliseconds } of animation.frames()) {
    const { controls, onBand } = progressOf(request, frame++, animation.count);
    await encoder.add(
      await runJob({ open: async () => reader, opensAtOnce: true, plan }, controls),
      milliseconds,
      onBand,
    );
  }
  return encoder.finish(animation.plays, tags!);
}
