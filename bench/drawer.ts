import { rotateToBlob, type Size } from 'shear-rotate';
import { pattern } from './measure.js';
import type { Photo } from './photos.js';

export const PHONE_PHOTO = { width: 4032, height: 3024 };
export const BOARD = { width: 1260, height: 720 };

let loaded = 0;

/** A JPEG of this size: the first photo that the benchmark was given, or else a pattern. */
export async function photoFile([given]: Photo[], size: Size): Promise<Blob> {
  const source = given ? await (await fetch(`data:;base64,${given.base64}`)).blob() : pattern(1008, 756);
  return rotateToBlob(source, 0, { size, scale: 'cover', type: 'image/jpeg' });
}

/**
 * Puts a JPEG of 12 megapixels on the server. Returns a function that loads so many copies, which the browser has never decoded.
 * Their URLs have no extension, as on most CDNs.
 */
export async function servePhoto(photos: Photo[]): Promise<(count: number) => Promise<HTMLImageElement[]>> {
  await fetch('/served', { method: 'PUT', body: await photoFile(photos, PHONE_PHOTO) });
  const load = (): Promise<HTMLImageElement> =>
    new Promise((resolve, reject) => {
      const image = Object.assign(new Image(), { onload: () => resolve(image), onerror: reject });
      image.src = `/served?copy=${Date.now()}-${loaded++}`;
    });
  return (count) => Promise.all(Array.from({ length: count }, load));
}

export interface View {
  scale: number;
  /** In pixels of the board. */
  pan?: number;
  degrees?: number;
}

/** Draws each photo about the middle of its own cell of the board. Large ones overlap. */
export function drawGrid(context: CanvasRenderingContext2D, photos: HTMLImageElement[], view: View): void {
  const { scale, pan = 0, degrees = 0 } = view;
  const columns = Math.ceil(Math.sqrt(photos.length));
  const [width, height] = [BOARD.width / columns, BOARD.height / Math.ceil(photos.length / columns)];
  context.resetTransform();
  context.clearRect(0, 0, BOARD.width, BOARD.height);
  photos.forEach((photo, n) => {
    const [x, y] = [width * ((n % columns) + 0.5) + pan, height * (Math.floor(n / columns) + 0.5) + pan / 2];
    context.setTransform(new DOMMatrix().translate(x, y).rotate(degrees).scale(scale));
    context.drawImage(photo, -PHONE_PHOTO.width / 2, -PHONE_PHOTO.height / 2);
  });
}

export function createBoard(settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), BOARD).getContext('2d', settings)!;
}
