import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, run } from '../run.js';
import { buildAndVisit } from './consumers.js';

const PROGRAMS = join(PROJECT, 'test/released');

/**
 * Type-checks and runs the programs that were written for each released commit, against the package that `app` has installed.
 * @param {string} app
 */
export async function checkReleased(app) {
  const releases = readdirSync(PROGRAMS).filter((name) => !name.includes('.'));
  cpSync(PROGRAMS, join(app, 'released'), { recursive: true });
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'preserve',
    skipLibCheck: true,
    rootDir: 'released',
    outDir: 'compiled',
  };
  const include = releases.map((release) => `released/${release}`);
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, include }));
  run(PROJECT, 'npx', '--no', '--', 'tsc', '-p', app);

  for (const release of releases) {
    run(app, process.execPath, `compiled/${release}/node.js`);
    const script = `globalThis.outcome = import('./compiled/${release}/browser.js').then(() => 'rotated');`;
    writeFileSync(join(app, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
    await buildAndVisit(app, { [`The programs of ${release}`]: 'index.html' });
  }
}
