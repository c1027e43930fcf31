import { rotate } from 'shear-rotate';
import { pattern, race, round, type Table } from '../measure.js';

export async function measure(): Promise<Table> {
  const image = pattern(3000, 2000);
  const rows: Table['rows'] = {};
  for (const [degrees, scale] of [
    [30, 1],
    [0, 0.5],
    [3, 0.4],
    [0, 0.1],
  ] as const) {
    const on = (backend: 'auto' | 'cpu' | 'webgl') => () => rotate(image, degrees, { scale, backend });
    const times = await race({ auto: on('auto'), cpu: on('cpu'), webgl: on('webgl') }, 5);
    rows[`${degrees}° at a scale of ${scale}`] = {
      "'cpu', ms": round(times.cpu!),
      "'webgl', ms": round(times.webgl!),
      "'auto', over the faster": round(times.auto! / Math.min(times.cpu!, times.webgl!), 2),
    };
  }
  return { title: 'rotate with lanczos on 3000×2000, by back end', rows };
}
