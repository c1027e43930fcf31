import { rotate, type Size } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { byId } from '../shared/site.js';

/** Files are decoded and saved in workers, so the page answers meanwhile. */
export const pool = new RotationPool();

/** What it takes to save a photo. */
export interface Photo {
  name: string;
  size: Size;
  /** A file brings its profile, depth, density and tags along. */
  source: Blob | ImageData;
  isJpeg: boolean;
}

/** The photo that is on the stage. */
export interface Picture extends Photo {
  pixels: ImageData;
}

/** By its first bytes, as a file's type is only a guess from its name. */
async function isJpeg(file: Blob): Promise<boolean> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return first === 0xff && second === 0xd8;
}

/** A turn of 0° decodes any file to its exact pixels. */
export async function openPicture(source: Blob | HTMLCanvasElement, name: string): Promise<Picture> {
  if (source instanceof HTMLCanvasElement) {
    const pixels = await rotate(source, 0);
    return { name, pixels, size: pixels, source: pixels, isJpeg: false };
  }
  const pixels = await pool.rotate(source, 0);
  return { name, pixels, size: pixels, source, isJpeg: await isJpeg(source) };
}

/** An `<img>` tells a JPEG's upright size without decoding it. Any other file is decoded, as browsers differ over its orientation. */
export async function inspect(file: File, signal: AbortSignal): Promise<Photo> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await new Promise((resolve) => (image.onload = image.onerror = resolve));
  URL.revokeObjectURL(image.src);
  const isSized = image.naturalWidth > 0 && (await isJpeg(file));
  const { width, height } = isSized
    ? { width: image.naturalWidth, height: image.naturalHeight }
    : await pool.rotate(file, 0, { signal });
  return { name: file.name, size: { width, height }, source: file, isJpeg: await isJpeg(file) };
}

/** Calls `open` with the files that are chosen, dropped or pasted together. */
export function listenForFiles(open: (files: File[]) => void): void {
  const take = (files?: FileList | null): void => void (files?.length && open([...files]));
  const chooser = byId('file', HTMLInputElement);
  byId('open', HTMLButtonElement).addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    take(chooser.files);
    // Otherwise choosing the same file again would not be a change.
    chooser.value = '';
  });
  addEventListener('paste', (event) => take(event.clipboardData?.files));
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  });
}
