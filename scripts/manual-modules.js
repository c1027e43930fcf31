import { transformWithOxc } from 'vite';
import { examplesOf } from './examples.js';

/** `virtual:recipes` is all the examples of docs/recipes.md, and `virtual:recipes/0` is the first alone. */
const NAME = /^\0?virtual:(README|recipes|coming-from|embedding|rasters|toolchains|video)(?:\/(\d+))?$/;

/**
 * Lets a test import the functions in a page of the manual, as they stand there.
 * @type {import('vite').Plugin}
 */
export const manualModules = {
  name: 'manual',
  resolveId: (id) => (NAME.test(id) ? `\0${id}` : undefined),
  async load(id) {
    const [, page, index] = NAME.exec(id) ?? [];
    if (!page) return undefined;
    const examples = examplesOf(page === 'README' ? 'README.md' : `docs/${page}.md`);
    const example = examples[Number(index)];
    if (example) return (await transformWithOxc(example.code, 'example.ts')).code;
    return examples.map((_, n) => `export * from 'virtual:${page}/${n}';`).join('\n');
  },
};
