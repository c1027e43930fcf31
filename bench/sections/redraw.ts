import { ImageDrawer } from 'shear-rotate/canvas';
import { createBoard, drawGrid, servePhoto, type View } from '../drawer.js';
import { longestStallOf, median, round, type Table } from '../measure.js';
import type { Photo } from '../photos.js';

const SCALE = 0.115;
const FRAMES = 60;

/** With no redraw for this many milliseconds, the scene is at rest. */
const QUIET_MS = 1500;

const MOTIONS: Record<string, (frame: number) => View> = {
  pan: (frame) => ({ scale: SCALE, pan: 1.37 * frame }),
  zoom: (frame) => ({ scale: SCALE * 1.02 ** frame }),
  turn: (frame) => ({ scale: SCALE, degrees: 0.7 * frame }),
};

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

/** Milliseconds for each thing that a user waits for, on a default canvas that is on the page. */
async function session(photos: HTMLImageElement[], drawer?: ImageDrawer): Promise<Record<string, number>> {
  const context = createBoard();
  document.body.replaceChildren(context.canvas);
  let view: View = { scale: SCALE };
  let paintedAt = 0;
  const paint = (): void => (drawGrid(context, photos, view), void (paintedAt = performance.now()));
  drawer?.attach(context, { redraw: () => void requestAnimationFrame(paint) });
  const timeUntilSharp = async (start: number): Promise<number> => {
    while (performance.now() - paintedAt < QUIET_MS) await nextFrame();
    return paintedAt - start;
  };

  const times: Record<string, number> = {};
  times['loading: the longest stall'] = await longestStallOf(async () => {
    await nextFrame();
    const start = performance.now();
    paint();
    times['loading: until all is sharp'] = await timeUntilSharp(start);
  });
  for (const [name, viewAt] of Object.entries(MOTIONS)) {
    const frames: number[] = [];
    await nextFrame();
    for (let frame = 1; frame <= FRAMES; frame++) {
      const start = performance.now();
      view = viewAt(frame);
      paint();
      await nextFrame();
      frames.push(performance.now() - start);
    }
    times[`a ${name}: the median frame`] = median(frames);
    times[`a ${name}: the longest frame`] = Math.max(...frames);
    times[`a ${name}: then until all is sharp`] = await timeUntilSharp(paintedAt);
  }
  drawer?.dispose();
  return times;
}

export async function measure(given: Photo[]): Promise<Table> {
  const load = await servePhoto(given);
  const rounds = { theirs: [] as Record<string, number>[], ours: [] as Record<string, number>[] };
  for (let n = 0; n < 3; n++) {
    rounds.theirs.push(await session(await load(4)));
    rounds.ours.push(await session(await load(4), new ImageDrawer()));
  }
  const row = (name: string): Table['rows'][string] => {
    const [theirs, ours] = [rounds.theirs, rounds.ours].map((all) => median(all.map((times) => times[name]!)));
    const beside: Table['rows'][string] = name.includes('sharp')
      ? {}
      : { "the browser's, ms": round(theirs!), ratio: round(ours! / theirs!, 2) };
    return { 'ImageDrawer, ms': round(ours!), ...beside };
  };
  return {
    title: 'Four photos of 12 megapixels on a canvas of 1260×720, with redraw',
    rows: Object.fromEntries(Object.keys(rounds.ours[0]!).map((name) => [name, row(name)])),
  };
}
