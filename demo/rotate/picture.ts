import { rotate } from 'shear-rotate';
import { byId } from '../shared/site.js';

export interface Picture {
  name: string;
  pixels: ImageData;
  /** What is saved from. A file brings its profile, depth, density and tags along. */
  source: Blob | ImageData;
  isJpeg: boolean;
}

/** A turn of 0° decodes any file to its exact pixels. */
export async function openPicture(source: Blob | HTMLCanvasElement, name: string): Promise<Picture> {
  const pixels = await rotate(source, 0);
  if (!(source instanceof Blob)) return { name, pixels, source: pixels, isJpeg: false };
  // By its first bytes, as a file's type is only a guess from its name.
  const [first, second] = new Uint8Array(await source.slice(0, 2).arrayBuffer());
  return { name, pixels, source, isJpeg: first === 0xff && second === 0xd8 };
}

/** Calls `open` with each file that is chosen, dropped or pasted. */
export function listenForFiles(open: (file: File) => void): void {
  const take = (files?: FileList | null): void => void (files?.[0] && open(files[0]));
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
