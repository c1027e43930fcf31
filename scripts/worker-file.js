import { posix } from 'node:path';

/** It holds its dependencies, as a worker has no import map. */
export const WORKER_FILE = 'shear-rotate-worker.min.js';

const SOURCE_PATH = "'../worker.ts'";

/**
 * Points the published pool at the worker's file, in the form that the user's bundler looks for. Vite would otherwise resolve that
 * form now, to one that no later bundler follows.
 * @type {import('vite').Plugin}
 */
export const linkWorkerFile = {
  name: 'link-worker-file',
  enforce: 'pre',
  transform: (code) =>
    code.includes(SOURCE_PATH)
      ? code.replaceAll(SOURCE_PATH, 'WORKER_FILE_PATH').replaceAll('import.meta.url', 'IMPORT_META_URL')
      : undefined,
  renderChunk(code, { fileName }) {
    const path = posix.relative(posix.dirname(fileName), WORKER_FILE).replace(/^(?!\.)/, './');
    return code.replaceAll('WORKER_FILE_PATH', `'${path}'`).replaceAll('IMPORT_META_URL', 'import.meta.url');
  },
};
