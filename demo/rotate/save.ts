import { planRotation, rotateToBlob, type BlobOptions, type RotateOptions, type Size } from 'shear-rotate';
import { byId, download, showProblem } from '../shared/site.js';
import type { Frame } from './framing.js';
import type { Picture } from './picture.js';

let running: AbortController | undefined;
byId('cancel', HTMLButtonElement).addEventListener('click', () => running?.abort());

/** Whether saving a JPEG needs no new pixels: the source is one, turned by quarters and not cropped. */
export function isLossless({ isJpeg, pixels }: Picture, degrees: number, crop: Size): boolean {
  const whole = planRotation(pixels, degrees);
  return isJpeg && degrees % 90 === 0 && crop.width === whole.width && crop.height === whole.height;
}

/** A new save replaces one that is under way. */
export async function save(
  picture: Picture,
  degrees: number,
  frame: Frame,
  look: RotateOptions,
  format: string,
): Promise<void> {
  const { source, name } = picture;
  const options: BlobOptions =
    format === 'jpeg' && isLossless(picture, degrees, frame.crop)
      ? { lossless: true, flip: look.flip }
      : { ...look, filter: look.filter ?? 'finest', size: frame.crop, center: frame.center };
  const [row, progress] = [byId('saving', HTMLElement), byId('progress', HTMLProgressElement)];
  running?.abort();
  const job = (running = new AbortController());
  progress.value = 0;
  row.hidden = false;
  try {
    const onProgress = (fraction: number): void => void (progress.value = fraction);
    const blob = await rotateToBlob(source, degrees, {
      ...options,
      type: `image/${format}`,
      metadata: byId('keep', HTMLInputElement).checked ? 'keep' : 'strip',
      animated: format === 'png' && byId('animated', HTMLInputElement).checked,
      signal: job.signal,
      onProgress,
    });
    download(blob, `${name.replace(/\.\w+$/, '')}-rotated.${format}`);
  } catch (error) {
    if (!job.signal.aborted) showProblem(error);
  } finally {
    if (running === job) row.hidden = true;
  }
}
