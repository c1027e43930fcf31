// A stream may be made and never used, and browsers allow a page only about 16 contexts.
const MOST_WAITING = 2;
const LONGEST_WAIT_MS = 30_000;

let waiting = 0;

/** Whatever fails early will fail for the first frame too, which reports it. */
function ignore(): void {}

/**
 * Runs `warmUp` soon, unless too many streams are waiting for their first frame. If this one's does not come, it calls `release`.
 * Call the returned function at each frame and at the end. It resolves when the warming up is over.
 */
export function startEarly(warmUp: () => Promise<void> | undefined, release: () => void): () => Promise<void> {
  let isNeeded = true;
  let warming: Promise<void> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopWaiting = async (): Promise<void> => {
    isNeeded = false;
    if (timer !== undefined) waiting--;
    timer = void clearTimeout(timer);
    await warming;
  };
  const start = (): void => {
    warming = isNeeded && waiting < MOST_WAITING ? warmUp()?.catch(ignore) : undefined;
    if (!warming) return;
    waiting++;
    timer = setTimeout(() => (void stopWaiting(), release()), LONGEST_WAIT_MS);
  };
  // Timers keep their order, so the first streams are those that warm up. WebKit delivers messages of several channels in any.
  new Promise((resolve) => setTimeout(resolve)).then(start).catch(ignore);
  return stopWaiting;
}
