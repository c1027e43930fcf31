import { countCalls } from './gl.js';
import { median, round, type Table } from './measure.js';

/** One way of drawing a frame. */
export interface Loop {
  gl: WebGL2RenderingContext;
  frame(n: number): unknown;
  /** What the frame draws into, if that is not the canvas. */
  target?: WebGLFramebuffer;
  isFloat?: boolean;
}

const FRAMES = 9;

/** Milliseconds until the frame is on its target. */
export function timeFrame({ gl, frame, target, isFloat }: Loop, n: number): number {
  const start = performance.now();
  frame(n);
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target ?? null);
  gl.readPixels(
    0,
    0,
    1,
    1,
    gl.RGBA,
    isFloat ? gl.FLOAT : gl.UNSIGNED_BYTE,
    new (isFloat ? Float32Array : Uint8Array)(4),
  );
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
  return performance.now() - start;
}

/** How long JavaScript is held by a frame that comes while the GPU still works on the last. */
function timeBlocked(loop: Loop, n: number): number {
  loop.frame(n);
  loop.gl.flush();
  const start = performance.now();
  loop.frame(n + 1);
  const blocked = performance.now() - start;
  timeFrame({ ...loop, frame() {} }, n);
  return blocked;
}

/** A row for each loop, with its time over that of the first. They take turns, one in each animation frame. */
export async function raceLoops(loops: Record<string, Loop>): Promise<Table['rows']> {
  const entries = Object.entries(loops).map(([name, loop]) => ({
    name,
    loop,
    times: [] as number[],
    blocked: [] as number[],
  }));
  for (let n = 0; n <= FRAMES; n++) {
    for (const { loop, times, blocked } of entries) {
      await new Promise(requestAnimationFrame);
      times.push(timeFrame(loop, n));
      blocked.push(timeBlocked(loop, n));
    }
  }
  const rowOf = ({ loop, times, blocked }: (typeof entries)[number]): Table['rows'][string] => ({
    ms: round(median(times.slice(1))),
    ratio: round(median(times.slice(1)) / median(entries[0]!.times.slice(1)), 2),
    'blocked ms': round(median(blocked.slice(1))),
    ...countCalls(loop.gl, () => loop.frame(0)),
  });
  return Object.fromEntries(entries.map((entry) => [entry.name, rowOf(entry)]));
}
