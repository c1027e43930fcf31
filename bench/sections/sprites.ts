import { RotationPass } from 'shear-rotate';
import { countCalls, createContext, createTarget, read, upload } from '../gl.js';
import { pattern, race, round, type Table } from '../measure.js';

const SPRITES = 200;
const CELL = { width: 46, height: 46 };

export async function measure(): Promise<Table> {
  const gl = createContext();
  const [pass, sprite, atlas] = [
    new RotationPass(gl),
    upload(gl, pattern(32, 32)),
    createTarget(gl, { width: 920, height: 460 }),
  ];
  const rows: Table['rows'] = {};
  for (const filter of ['nearest', 'lanczos'] as const) {
    const singly = (): void => {
      for (let n = 0; n < SPRITES; n++)
        pass.renderTo(atlas, sprite, 1.8 * n, {
          filter,
          size: CELL,
          at: { x: 46 * (n % 20), y: 46 * Math.floor(n / 20) },
        });
    };
    const ways = { singly, 'in a batch': () => pass.batch(singly) };
    const times = await race(
      Object.fromEntries(Object.entries(ways).map(([name, bake]) => [name, () => (bake(), read(gl, atlas))])),
      9,
    );
    for (const [name, bake] of Object.entries(ways)) {
      const { calls, queries } = countCalls(gl, bake);
      rows[`${filter}, ${name}`] = {
        'sprites a second': round((1000 * SPRITES) / times[name]!, 0),
        'time over singly': round(times[name]! / times.singly!, 2),
        'calls a sprite': round(calls / SPRITES),
        'queries in all': queries,
      };
    }
  }
  return { title: `${SPRITES} sprites of 32×32 into one atlas`, rows };
}
