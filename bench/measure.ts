import type { Raster } from 'shear-rotate';

export interface Table {
  title: string;
  rows: Record<string, Record<string, number | string>>;
}

export function round(value: number, digits = 1): number {
  return Number(value.toFixed(digits));
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** Median milliseconds for each contender. They take turns, so that drift hits all alike, after one round to warm up. */
export async function race(contenders: Record<string, () => unknown>, rounds: number): Promise<Record<string, number>> {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, times: [] as number[] }));
  for (let turn = 0; turn <= rounds; turn++) {
    for (const { run, times } of entries) {
      const start = performance.now();
      await run();
      if (turn > 0) times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** The longest time for which the thread could not run a timer during `work`. */
export async function longestStallOf(work: () => unknown): Promise<number> {
  let [last, longest] = [performance.now(), 0];
  const tick = (): void => void ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(tick);
  await work();
  clearInterval(timer);
  tick();
  return longest;
}

/** A row for each contender at a whole job, named "`name`, contender". The second is the peer. */
export async function raceJobs<Input>(
  name: string,
  contenders: Record<string, (input: Input) => unknown>,
  input: Input,
  rounds: number,
): Promise<Table['rows']> {
  const entries = Object.entries(contenders).map(([contender, run]) => ({ contender, run, stalls: [] as number[] }));
  const watched = entries.map(({ contender, run, stalls }) => [
    contender,
    async () => stalls.push(await longestStallOf(() => run(input))),
  ]);
  const times = await race(Object.fromEntries(watched), rounds);
  const row = ({ contender, stalls }: (typeof entries)[number]): Table['rows'][string] => ({
    ms: round(times[contender]!, 0),
    "over the peer's": round(times[contender]! / times[entries[1]!.contender]!, 2),
    'longest stall': round(median(stalls.slice(1)), 0),
  });
  return Object.fromEntries(entries.map((entry) => [`${name}, ${entry.contender}`, row(entry)]));
}

export function withRatios(times: Record<string, number>, baselineOf: (name: string) => string): Table['rows'] {
  const row = (name: string, ms: number): Table['rows'][string] => {
    return { ms: round(ms), ratio: round(ms / times[baselineOf(name)]!, 2), to: baselineOf(name) };
  };
  return Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, row(name, ms)]));
}

export function greyImage(width: number, height: number, level: (x: number, y: number) => number): ImageData {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += 4) {
      data[i] = data[i + 1] = data[i + 2] = level(x + 0.5, y + 0.5);
      data[i + 3] = 255;
    }
  }
  return image;
}

/** Cheap to make at any size. No contender's time depends on the content. */
export function pattern(width: number, height: number): ImageData {
  return greyImage(width, height, (x, y) => (x ^ y) & 255);
}

export function opaquePattern(width: number, height: number, channels: Raster['channels']): Raster {
  const data = new Uint8Array(channels * width * height).map((_, i) =>
    channels === 4 && i % 4 === 3 ? 255 : i ^ (i >> 12),
  );
  return { width, height, channels, data };
}
