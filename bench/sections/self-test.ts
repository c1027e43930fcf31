import { resolveOptions } from '../../src/request/checks/options.js';
import { resolveRotation } from '../../src/request/planning/rotation.js';
import { Device } from '../../src/gpu/device.js';
import { destroyContext } from '../../src/gpu/gl/context.js';
import { passesSelfTest } from '../../src/gpu/self-test.js';
import { SRGB_BYTES } from '../../src/pixels/pixels.js';
import { canvasReadbackIsExact } from '../../src/platform/canvas.js';
import { createContext } from '../gl.js';
import { race, round, type Table } from '../measure.js';

const STRAIGHT = { premultiplied: false };

/** A self-test's first run is mostly the compiling that the first picture would have needed. Its next is what it adds. */
export async function measure(): Promise<Table> {
  const rows: Table['rows'] = {};
  for (const filter of ['nearest', 'lanczos'] as const) {
    const device = new Device(createContext());
    const rotation = resolveRotation({ width: 9, height: 9 }, SRGB_BYTES, 30, resolveOptions({ filter }));
    const start = performance.now();
    device.runSelfTests(['shears'], rotation, 'rgba8', STRAIGHT);
    const first = performance.now() - start;
    const { selfTest = 0, canvas = 0 } = await race(
      {
        selfTest: () => passesSelfTest(device.gl, device.engine, 'shears', rotation, 'rgba8', STRAIGHT),
        canvas: canvasReadbackIsExact,
      },
      5,
    );
    rows[filter] = {
      'compiling and the self-test, ms': round(first),
      'the self-test alone, ms': round(selfTest),
      'its share': round(selfTest / first, 2),
      "a canvas's probe, ms": round(canvas, 2),
    };
    destroyContext(device.gl);
  }
  return { title: 'Trying a driver, once a context', rows };
}
