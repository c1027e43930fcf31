// node --expose-gc bench/memory-in-node.js <built section's URL> <row>: prints the peak memory of that row's job.
import { peakMemoryOf } from './peak-memory.js';

const [url = '', row] = process.argv.slice(2);
const job = await (await import(url)).prepare(row);
globalThis.gc?.();
await new Promise((resolve) => setTimeout(resolve, 200));
console.log(String(await peakMemoryOf(process.pid, job)));
