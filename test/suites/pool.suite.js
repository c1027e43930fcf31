import { findTilt, rotate, RotationError, rotateToBlob } from 'shear-rotate';
import { afterAll, expect, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';
import { noise, paint, raster } from '../support/pictures.js';

const bytesOf = async (result) =>
  result instanceof Blob
    ? new Uint8Array(await result.arrayBuffer())
    : new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength);

/** All that a caller can tell of a result. */
export async function factsOf(result) {
  const { width, height, channels, colorSpace, type, data } = result;
  const bytes = (await bytesOf(result)).join();
  return { classes: [result.constructor, data?.constructor], width, height, channels, colorSpace, type, bytes };
}

/** A job that lasts long enough to be interrupted. */
export const SLOW = [noise(1500, 1200), 30, { filter: 'finest', backend: 'cpu' }];

/** `newPool(options)` gives a pool whose `started` lists its workers. `kill` ends one of those from outside. */
export function poolSuite(newPool, kill) {
  const pool = newPool({ workers: 2 });
  afterAll(() => pool.dispose());
  const picture = noise(40, 30);

  test.each([
    ['RGBA bytes', picture, {}],
    ['a view into a larger buffer', { ...picture, data: Uint8Array.of(1, 2, 3, ...picture.data).subarray(3) }, {}],
    ['RGBA with its channels stated', { ...picture, channels: 4 }, { filter: 'nearest' }],
    ['Display P3', { ...picture, colorSpace: 'display-p3' }, { background: 'red' }],
    ['16-bit grey', raster(40, 30, 1, Uint16Array), { fillValue: 7 }],
    ['floats', raster(40, 30, 3, Float32Array), { fillValue: NaN }],
    ['options in a proxy', picture, new Proxy({ size: new Proxy({ width: 9, height: 9 }, {}), edges: 'mirror' }, {})],
  ])("%s give the root's result, and are left as they were", async (_, source, options) => {
    const before = source.data.slice();
    for (const [name, atRoot] of Object.entries({ rotate, rotateToBlob })) {
      const expected = await factsOf(await atRoot(source, 20, options));
      expect(await factsOf(await pool[name](source, 20, options))).toEqual(expected);
    }
    expect(source.data).toEqual(before);
  });

  test("findTilt gives the root's answer, and its refusals", async () => {
    const lines = paint(400, 300, (x, y) =>
      Array(4)
        .fill(128 + 127 * Math.sin((y - x / 10) / 2))
        .with(3, 255),
    );
    const tilt = await pool.findTilt(lines);
    expect([tilt, tilt.degrees]).toEqual([await findTilt(lines), expect.closeTo(5.71, 1)]);
    expect(await pool.findTilt(lines, { maxDegrees: 5 })).toEqual({ degrees: 0, confidence: 0 });
    await expect(pool.findTilt(lines, { maxDegrees: 90 })).rejects.toEqual(refusal('invalid-option', 'maxDegrees'));
    await expect(pool.findTilt(lines, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  });

  test("a file and a matrix give the root's result, by the options as they were at the call", async () => {
    const file = new File([await rotateToBlob(picture, 0)], 'noise.png');
    const [matrix, options] = [[1, 0.2, 0, 1, 0, 0], { size: { width: 30, height: 30 } }];
    const [expected, result] = [rotateToBlob(file, matrix, options), pool.rotateToBlob(file, matrix, options)];
    matrix[1] = options.size.width = 5;
    expect(await factsOf(await result)).toEqual(await factsOf(await expected));
  });

  test.each([
    ['an angle', () => [picture, NaN]],
    ['an option', () => [picture, 1, { filter: () => {} }]],
    ['pixels', () => [{ ...picture, width: 7 }, 1]],
    ['no source', () => [null, 1]],
    ['a size', () => [picture, 1, { scale: 1024 }]],
    ['a file', () => [new Blob(['no picture']), 1]],
    ['lossless', () => [{}, 90, { lossless: true }]],
  ])('bad input is refused as at the root: %s', async (_, args) => {
    for (const [name, atRoot] of Object.entries({ rotate, rotateToBlob })) {
      const [expected, error] = await Promise.all([atRoot, pool[name]].map((run) => run(...args()).catch((e) => e)));
      expect(error).toBeInstanceOf(RotationError);
      expect([error.code, error.message, !!error.cause]).toEqual([expected.code, expected.message, !!expected.cause]);
    }
  });

  test('progress rises to 1, and a callback that throws fails its job', async () => {
    const fractions = [];
    await pool.rotateToBlob(noise(900, 700), 5, { backend: 'cpu', onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions.length > 4, fractions.at(-1)]).toEqual([true, 1]);
    const onProgress = () => {
      throw 'mine';
    };
    await expect(pool.rotate(picture, 5, { onProgress })).rejects.toBe('mine');
  });

  test('an abort at the last report comes too late, as at the root', async () => {
    for (const run of [rotate, rotateToBlob, pool.rotate, pool.rotateToBlob]) {
      const controller = new AbortController();
      const onProgress = (fraction) => fraction === 1 && controller.abort();
      await run(picture, 5, { signal: controller.signal, onProgress });
      expect(controller.signal.aborted).toBe(true);
    }
  });

  test('a pool whose workers have started before tries again some time after one cannot', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const flaky = newPool({ workers: 1 });
    const onProgress = vi.fn().mockImplementationOnce(() => kill(flaky.started[0]));
    await flaky.rotate(SLOW[0], 30, { ...SLOW[2], onProgress }).catch(() => {});
    flaky.failsOnce = true;
    for (const _ of [0, 1]) await flaky.rotate(picture, 1);
    expect([flaky.started.length, warn.mock.calls.length]).toEqual([1, 1]);
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 31_000);
    await flaky.rotate(picture, 1);
    for (const spy of [warn, clock]) spy.mockRestore();
    expect(flaky.started.length).toBe(2);
    flaky.dispose();
  });

  test('an abort stops a running job and a waiting one, and their worker takes the next', async () => {
    const single = newPool({ workers: 1 });
    const controller = new AbortController();
    const onProgress = vi.fn(() => controller.abort('enough'));
    const jobs = [0, 1].map(() => single.rotate(SLOW[0], 30, { ...SLOW[2], signal: controller.signal, onProgress }));
    expect(await Promise.all(jobs.map((job) => job.catch((reason) => reason)))).toEqual(['enough', 'enough']);
    expect((await single.rotate(picture, 90)).width).toBe(30);
    expect([onProgress.mock.calls.length, single.started.length]).toEqual([1, 1]);
    single.dispose();
  });

  test('workers start as they are needed, and a long queue waits unread, in order', async () => {
    const two = newPool({ workers: 2 });
    expect(two.started.length).toBe(0);
    await two.rotate(picture, 1);
    expect(two.started.length).toBe(1);
    const file = await rotateToBlob(noise(8, 8), 0);
    let [begun, ended, most] = [0, 0, 0];
    const run = async (_, n) => {
      const onProgress = vi.fn().mockImplementationOnce(() => (most = Math.max(most, ++begun - ended)));
      const { width } = await two.rotate(file, 0, { size: { width: n + 1, height: 1 }, onProgress });
      return (ended++, width);
    };
    expect(await Promise.all(Array.from({ length: 200 }, run))).toEqual(Array.from({ length: 200 }, (_, n) => n + 1));
    expect(two.started.length).toBe(2);
    // The page, where a worker declines, runs four at a time.
    expect(most).toBeLessThanOrEqual(4);
    two.dispose();
  });

  test('an idle worker ends, and the next job starts another', async () => {
    const idle = newPool();
    await idle.rotate(picture, 1);
    const terminate = vi.spyOn(idle.started[0], 'terminate');
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    await idle.rotate(picture, 1).finally(() => vi.advanceTimersByTime(10_000));
    vi.useRealTimers();
    expect(terminate).toHaveBeenCalledOnce();
    expect([(await idle.rotate(picture, 90)).width, idle.started.length]).toEqual([30, 2]);
    idle.dispose();
  });

  test('a worker that dies fails its own job, and the rest go on', async () => {
    const single = newPool({ workers: 1 });
    const onProgress = vi.fn().mockImplementationOnce(() => kill(single.started[0]));
    const [doomed, next] = [single.rotate(SLOW[0], 30, { ...SLOW[2], onProgress }), single.rotate(picture, 90)];
    await expect(doomed).rejects.toEqual(refusal('worker-lost', 'died'));
    expect([(await next).width, single.started.length]).toEqual([30, 2]);
    single.dispose();
  });

  test('if no worker can start, the work is done here, with one warning that names the cause', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const barred = newPool({
      workers: 3,
      createWorker() {
        throw new Error('not allowed');
      },
    });
    const results = await Promise.all([1, 2, 3, 4].map(() => barred.rotate(picture, 20)));
    expect(await factsOf(results[3])).toEqual(await factsOf(await rotate(picture, 20)));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('not allowed')]]);
    warn.mockRestore();
  });

  test('dispose rejects what runs, what waits and what comes later', async () => {
    const single = newPool({ workers: 1 });
    const jobs = [
      single.rotate(SLOW[0], 30, { ...SLOW[2], onProgress: () => single.dispose() }),
      single.rotate(...SLOW),
    ];
    const errors = await Promise.all(jobs.map((job) => job.catch((error) => error)));
    expect(errors).toEqual([refusal('disposed'), refusal('disposed')]);
    await expect(single.rotateToBlob(picture, 1)).rejects.toEqual(refusal('disposed', 'RotationPool'));
  });

  test.each([{ workers: 0 }, { workers: 1.5 }, { createWorker: 'worker.js' }, { size: 2 }])(
    '%j is refused',
    (options) => {
      expect(() => newPool(options)).toThrow(refusal('invalid-option', Object.keys(options)[0]));
    },
  );
}
