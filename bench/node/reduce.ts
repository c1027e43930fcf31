import pica from 'pica';
import sharp from 'sharp';
import { rotatePixels, type Raster } from 'shear-rotate';
import { opaquePattern, race, round, type Table } from '../measure.js';

sharp.concurrency(1);
sharp.cache(false);

export async function measure(): Promise<Table> {
  const [rgb, rgba] = [opaquePattern(4000, 3000, 3), opaquePattern(4000, 3000, 4)];
  const translucent = { ...rgba, data: rgba.data.map((value, i) => (i % 4 === 3 ? (i >> 4) & 255 : value)) };
  const resizer = pica({ features: ['js', 'wasm'] });
  const cases: [name: string, source: Raster, scale: number, degrees?: number][] = [
    ['RGB of 4001×3001 to a tenth', opaquePattern(4001, 3001, 3), 0.1],
    ['grey to a tenth', opaquePattern(4000, 3000, 1), 0.1],
    ['RGB to a half', rgb, 0.5],
    ['RGB to 0.4, turned by 3°', rgb, 0.4, 3],
    ['RGBA to a half', rgba, 0.5],
    ['translucent RGBA to a tenth', translucent, 0.1],
  ];
  const rows: Table['rows'] = {};
  for (const [name, source, scale, degrees = 0] of cases) {
    const { width, height, channels, data } = source;
    const [toWidth, toHeight] = [Math.round(scale * width), Math.round(scale * height)];
    const times = await race(
      {
        ours: () => rotatePixels(source, degrees, { scale }),
        sharp: () =>
          sharp(data, { raw: { width, height, channels } }).resize(toWidth, toHeight).rotate(degrees).raw().toBuffer(),
        // It takes nothing but RGBA.
        ...(channels === 4 && {
          pica: () =>
            resizer.resizeBuffer({ src: data as Uint8Array, width, height, toWidth, toHeight, filter: 'lanczos3' }),
        }),
      },
      15,
    );
    rows[name] = {
      ms: round(times.ours!),
      "over sharp's": round(times.ours! / times.sharp!, 2),
      ...(times.pica && { "over pica's": round(times.ours! / times.pica, 2) }),
    };
  }
  return { title: `In Node ${process.version}, one thread: 4000×3000 reduced with lanczos`, rows };
}
