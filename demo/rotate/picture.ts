import { rotate, type Size } from 'shear-rotate';
import { drawn } from '../samples/canvas.js';
import { byId } from '../shared/site.js';

/** At any angle, its result fits the 4096 px textures of a modest phone. */
const PREVIEW_SIDE = 2400;

export interface Picture {
  name: string;
  whole: ImageData;
  /** The same, or a smaller copy when the whole is too large to draw live. */
  preview: ImageData | HTMLCanvasElement;
}

async function previewOf(whole: ImageData): Promise<Picture['preview']> {
  const scale = PREVIEW_SIDE / Math.max(whole.width, whole.height);
  if (scale >= 1) return whole;
  const size: Size = { width: Math.ceil(whole.width * scale), height: Math.ceil(whole.height * scale) };
  const bitmap = await createImageBitmap(whole, {
    resizeWidth: size.width,
    resizeHeight: size.height,
    resizeQuality: 'high',
  });
  const preview = drawn(size.width, size.height, (context) => context.drawImage(bitmap, 0, 0));
  bitmap.close();
  return preview;
}

/** A turn of 0° decodes any file to its exact pixels. */
export async function openPicture(source: Blob | HTMLCanvasElement, name: string): Promise<Picture> {
  const whole = await rotate(source, 0, { backend: 'cpu' });
  return { name, whole, preview: await previewOf(whole) };
}

/** Calls `open` with each file that is chosen, dropped or pasted. */
export function listenForFiles(open: (file: File) => void): void {
  const take = (files?: FileList | null): void => void (files?.[0] && open(files[0]));
  const chooser = byId('file', HTMLInputElement);
  chooser.addEventListener('change', () => take(chooser.files));
  addEventListener('paste', (event) => take(event.clipboardData?.files));
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  });
}
