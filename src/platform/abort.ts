/** Older browsers give a signal no reason. */
function reasonOf({ reason }: AbortSignal): unknown {
  return reason === undefined ? new DOMException('The rotation was aborted.', 'AbortError') : reason;
}

export function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/** Rejects as soon as the signal aborts. A value that comes too late goes to `discard`. */
export function abortable<T>(
  work: Promise<T>,
  signal: AbortSignal | undefined,
  discard?: (late: T) => void,
): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(reasonOf(signal));
    if (signal.aborted) abort();
    work.then((value) => (signal.aborted ? discard?.(value) : resolve(value)), reject).finally(onAbort(signal, abort));
  });
}

const waiting = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

/** All jobs share one listener on a signal, as Node warns past ten and searches them all for each new one. Returns the undoing. */
function onAbort(signal: AbortSignal, abort: () => void): () => void {
  const aborts = waiting.get(signal) ?? new Set();
  waiting.set(signal, aborts.add(abort));
  signal.addEventListener('abort', abortAll);
  return () => aborts.delete(abort) && aborts.size === 0 && signal.removeEventListener('abort', abortAll);
}

function abortAll(this: AbortSignal): void {
  for (const abort of waiting.get(this)!) abort();
}
