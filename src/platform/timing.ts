/** Lets the event loop run. A message, unlike a timer, is not slowed to one a second in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

/** A short wait between two polls, which leaves the CPU idle wherever timers run at full speed. */
export async function pause(): Promise<void> {
  await nextTask();
  if (typeof document === 'undefined' || !document.hidden) await new Promise((resolve) => setTimeout(resolve, 1));
}

const SLICE_MS = 12;
let sliceStart = 0;

/** Yields once the work of all jobs together has held the thread for most of a frame. */
export async function yieldWhenDue(): Promise<void> {
  if (performance.now() - sliceStart < SLICE_MS) return;
  await nextTask();
  sliceStart = performance.now();
}

/** In milliseconds. */
export function timeOf(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** A browser may tell a page of a lost context only some tasks after the loss. */
export function waitForLossEvent(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 50));
}

/** `Promise.all`, but even a failure waits for the others, so that nothing they use is freed under them. */
export async function allOf<T extends readonly unknown[] | []>(
  work: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
