import sharp, { type Sharp } from 'sharp';
import { rotatePixels } from 'shear-rotate';
import { opaquePattern, race, round, type Table } from '../measure.js';

sharp.concurrency(1);
sharp.cache(false);

export async function measure(): Promise<Table> {
  const [frame, grey, large] = [
    opaquePattern(1920, 1080, 4),
    opaquePattern(1920, 1080, 1),
    opaquePattern(5472, 3648, 4),
  ];
  const bySharp = (turn: (image: Sharp) => Sharp) => (): Promise<unknown> =>
    turn(sharp(frame.data, { raw: frame }))
      .raw()
      .toBuffer();
  const background = '#0000';
  const [cos, sin] = [Math.sqrt(3) / 2, 0.5];
  const bilinear = bySharp((image) => image.rotate(30, { background }));
  const bicubic = bySharp((image) => image.affine([cos, -sin, sin, cos], { background, interpolator: 'bicubic' }));
  const lanczos = (): unknown => rotatePixels(frame, 30);
  const pairs: [name: string, ours: () => unknown, baseline: () => unknown, pixels?: number][] = [
    ["lanczos, over sharp's rotate", lanczos, bilinear],
    ["sinc, over sharp's bicubic affine", () => rotatePixels(frame, 30, { filter: 'sinc' }), bicubic],
    ["nearest, over sharp's rotate", () => rotatePixels(frame, 30, { filter: 'nearest' }), bilinear],
    ["90°, over sharp's", () => rotatePixels(frame, 90), bySharp((image) => image.rotate(90))],
    ['one channel, over four', () => rotatePixels(grey, 30), lanczos],
    ['cover, over plain', () => rotatePixels(frame, 30, { size: 'same', scale: 'cover' }), lanczos],
    ['20 MP, over 2', () => rotatePixels(large, 30), lanczos, large.width * large.height],
  ];
  const rows: Table['rows'] = {};
  // A pair at a time, so that nobody pays for the memory that a third has just given back.
  for (const [name, ours, baseline, pixels = frame.width * frame.height] of pairs) {
    const times = await race({ ours, baseline }, 21);
    const ms = (times.ours! * frame.width * frame.height) / pixels;
    rows[name] = { ms: round(ms), 'baseline, ms': round(times.baseline!), ratio: round(ms / times.baseline!, 2) };
  }
  return { title: `In Node ${process.version}, one thread: for each 1920×1080 source pixels, at 30°`, rows };
}
