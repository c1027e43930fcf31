import { ImageDrawer } from 'shear-rotate/canvas';
import { createBoard, drawGrid, servePhoto, type View } from '../drawer.js';
import { race, round, type Table } from '../measure.js';
import type { Photo } from '../photos.js';

/** The median frame of the browser and of a drawer with no `redraw`. Each frame is waited for. */
async function frameOf(photos: HTMLImageElement[], viewAt: (frame: number) => View): Promise<Table['rows'][string]> {
  const drawer = new ImageDrawer();
  const painter = (isOurs: boolean): (() => void) => {
    const context = createBoard({ willReadFrequently: true });
    if (isOurs) drawer.attach(context);
    let frame = 0;
    return () => (drawGrid(context, photos, viewAt(frame++)), void context.getImageData(0, 0, 1, 1));
  };
  // They do not take turns, as each would push the other's decoded images out of the browser's cache.
  const { theirs } = await race({ theirs: painter(false) }, 15);
  const { ours } = await race({ ours: painter(true) }, 15);
  drawer.dispose();
  return {
    "the browser's, ms": round(theirs!),
    'ImageDrawer, ms': round(ours!),
    'for each photo, ms': round(ours! / photos.length),
  };
}

export async function measure(given: Photo[]): Promise<Table> {
  const load = await servePhoto(given);
  const rows: Table['rows'] = { 'twelve, still, at 0.075': await frameOf(await load(12), () => ({ scale: 0.075 })) };
  for (const count of [4, 6, 12])
    rows[`${count} panning at 0.36`] = await frameOf(await load(count), (frame) => ({
      scale: 0.36,
      pan: 3.37 * frame,
    }));
  return { title: 'Photos of 12 megapixels on a canvas of 1260×720, with no redraw', rows };
}
