import { rotateToBlob } from 'shear-rotate';
import { ImageDrawer } from 'shear-rotate/canvas';
import { pattern, race, round, type Table } from '../measure.js';

const BOARD = { width: 1260, height: 720 };
const PHOTO = { width: 1800, height: 1200 };
const SCALE = 0.21;

/** Returns a function that draws one frame of twelve turned photos, and waits for it. */
function board(photos: HTMLImageElement[], drawer?: ImageDrawer): (turn: number) => void {
  const canvas = Object.assign(document.createElement('canvas'), BOARD);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  drawer?.attach(context);
  return (turn) => {
    context.resetTransform();
    context.clearRect(0, 0, BOARD.width, BOARD.height);
    photos.forEach((photo, n) => {
      const place = new DOMMatrix().translate(315 * ((n % 4) + 0.5), 240 * (Math.floor(n / 4) + 0.5));
      context.setTransform(place.rotate(5 * n - 27 + (n === 5 ? turn : 0)).scale(SCALE));
      context.drawImage(photo, -PHOTO.width / 2, -PHOTO.height / 2);
    });
    context.getImageData(0, 0, 1, 1);
  };
}

function timeOf(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export async function measure(): Promise<Table> {
  const file = await rotateToBlob(pattern(PHOTO.width, PHOTO.height), 0, { type: 'image/jpeg' });
  const load = async (): Promise<HTMLImageElement[]> => {
    const images = Array.from({ length: 12 }, () => Object.assign(new Image(), { src: URL.createObjectURL(file) }));
    await Promise.all(images.map((image) => image.decode()));
    return images;
  };
  const photos = await load();
  // The browser now holds the reduced decode that it draws from. A drawer still has to have each photo decoded whole.
  board(photos)(0);
  const [theirs, ours] = [board(photos), board(photos, new ImageDrawer())];
  const first = { theirs: timeOf(() => theirs(0)), ours: timeOf(() => ours(0)) };
  const still = await race({ theirs: () => theirs(0), ours: () => ours(0) }, 41);
  let turn = 0;
  const turning = await race({ theirs: () => theirs((turn += 0.7)), ours: () => ours(turn) }, 41);

  const [theirsAnew, oursAnew] = [board(await load()), board(await load(), new ImageDrawer())];
  const undecoded = { theirs: timeOf(() => theirsAnew(0)), ours: timeOf(() => oursAnew(0)) };

  const row = (times: Record<string, number>): Table['rows'][string] => ({
    "the browser's, ms": round(times.theirs!),
    'ImageDrawer, ms': round(times.ours!),
    ratio: round(times.ours! / times.theirs!, 2),
  });
  return {
    title: `Twelve photos of 1800×1200, turned and drawn at ${SCALE} onto a canvas of 1260×720`,
    rows: {
      'the first frame': row(first),
      'the first, of photos never drawn': row(undecoded),
      'a still redraw': row(still),
      'one photo turning': row(turning),
    },
  };
}
