import { zipSync } from 'fflate';
import { planRotation, type BlobOptions, type RotateOptions, type Size } from 'shear-rotate';
import { byId, download, showProblem } from '../shared/site.js';
import type { Frame } from './framing.js';
import { inspect, pool, type Photo } from './picture.js';

/** What is done to every photo of one save. */
export interface Treatment {
  degrees: number;
  frameFor(size: Size): Frame;
  look: RotateOptions;
  format: string;
}

let running: AbortController | undefined;
byId('cancel', HTMLButtonElement).addEventListener('click', () => running?.abort());

/** Whether saving a JPEG needs no new pixels: the source is one, turned by quarters and not cropped. */
export function isLossless({ isJpeg, size }: Photo, degrees: number, crop: Size): boolean {
  const whole = planRotation(size, degrees);
  return isJpeg && degrees % 90 === 0 && crop.width === whole.width && crop.height === whole.height;
}

function optionsFor(photo: Photo, { degrees, frameFor, look, format }: Treatment): BlobOptions {
  const { crop, center } = frameFor(photo.size);
  return format === 'jpeg' && isLossless(photo, degrees, crop)
    ? { lossless: true, flip: look.flip }
    : { ...look, filter: look.filter ?? 'finest', size: crop, center };
}

/** Several photos come as one archive. One that fails is named, and the rest are saved. A new save replaces one that is under way. */
export async function save(photos: (Photo | File)[], treatment: Treatment): Promise<void> {
  const { degrees, format } = treatment;
  const [row, progress] = [byId('saving', HTMLElement), byId('progress', HTMLProgressElement)];
  running?.abort();
  const job = (running = new AbortController());
  const shared: BlobOptions = {
    type: `image/${format}`,
    metadata: byId('keep', HTMLInputElement).checked ? 'keep' : 'strip',
    animated: format === 'png' && byId('animated', HTMLInputElement).checked,
    signal: job.signal,
  };
  const fractions = photos.map(() => 0);
  const showProgress = (n: number, fraction: number): void => {
    if (running !== job) return;
    fractions[n] = fraction;
    progress.value = fractions.reduce((sum, each) => sum + each) / photos.length;
    const done = fractions.filter((each) => each === 1).length;
    byId('count', HTMLElement).textContent = photos.length > 1 ? `${done} of ${photos.length}` : '';
  };
  const saveOne = async (given: Photo | File, n: number): Promise<File> => {
    const photo = given instanceof File ? await inspect(given, job.signal) : given;
    const onProgress = (fraction: number): void => showProgress(n, fraction);
    const blob = await pool.rotateToBlob(photo.source, degrees, {
      ...optionsFor(photo, treatment),
      ...shared,
      onProgress,
    });
    return new File([blob], `${photo.name.replace(/\.\w+$/, '')}-rotated.${format}`, { type: blob.type });
  };

  showProblem();
  showProgress(0, 0);
  row.hidden = false;
  const outcomes = await Promise.allSettled(
    photos.map((photo, n) => saveOne(photo, n).finally(() => showProgress(n, 1))),
  );
  const saved = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  const result = photos.length > 1 && saved.length > 0 && !job.signal.aborted ? await archiveOf(saved) : saved[0];
  if (running === job) row.hidden = true;
  if (job.signal.aborted) return;
  if (result) download(result, result.name);
  const problemOf = (outcome: PromiseSettledResult<File>, n: number): string[] =>
    outcome.status === 'rejected' ? [`${photos[n]!.name}: ${(outcome.reason as Error).message}`] : [];
  showProblem(outcomes.flatMap(problemOf).join(' '));
}

/** The files are stored as they are, being compressed already. Two of one name are numbered. */
async function archiveOf(files: File[]): Promise<File> {
  const entries: Record<string, Uint8Array> = {};
  for (const file of files) {
    let name = file.name;
    for (let n = 2; name in entries; n++) name = file.name.replace(/\.\w+$/, `-${n}$&`);
    entries[name] = new Uint8Array(await file.arrayBuffer());
  }
  return new File([zipSync(entries, { level: 0 }) as Uint8Array<ArrayBuffer>], 'rotated-photos.zip');
}
