import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

/**
 * @param {number} pid
 * @returns {number[]}
 */
function withDescendants(pid) {
  const children = readdirSync(`/proc/${pid}/task`).flatMap(
    (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
  );
  return [pid, ...children.map(Number).flatMap(withDescendants)];
}

/**
 * The most that a process has held since its mark was reset, in bytes. One that has ended holds nothing.
 * @param {number} pid
 */
function peakOf(pid) {
  const path = `/proc/${pid}/status`;
  return existsSync(path) ? 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(path, 'utf8'))?.[1] ?? 0) : 0;
}

/**
 * How many megabytes a process and its descendants grow by at their peaks, during `work`. That counts what a browser keeps outside
 * the page's heap, such as bitmaps. Only Linux tells it.
 * @param {number} pid
 * @param {() => Promise<unknown>} work
 */
export async function peakMemoryOf(pid, work) {
  if (process.platform !== 'linux') return NaN;
  const starts = withDescendants(pid).flatMap((each) => {
    if (peakOf(each) === 0) return [];
    writeFileSync(`/proc/${each}/clear_refs`, '5');
    return { pid: each, bytes: peakOf(each) };
  });
  await work();
  return Math.round(starts.reduce((sum, start) => sum + Math.max(peakOf(start.pid) - start.bytes, 0), 0) / 1e6);
}
