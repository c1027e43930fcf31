// Tests the package as a user gets it. The git install takes the last commit, not the work tree.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installStack } from './browser.js';
import { checkBundlers, checkInBrowser, checkInNode, checkOtherOrigin } from './package/consumers.js';
import { checkReleased } from './package/released.js';
import { checkSizes } from './package/sizes.js';
import { checkJest, checkTypesWithoutDom } from './package/toolchains.js';
import { PROJECT, run } from './run.js';

const { devDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));

await installStack('swiftshader');

// Outside the checkout, so that nothing can resolve to its node_modules.
const folder = mkdtempSync(join(tmpdir(), 'shear-rotate-package-'));

function pack() {
  run(PROJECT, 'npm', 'pack', '--loglevel=error', '--pack-destination', folder);
  return join(folder, String(readdirSync(folder)[0]));
}

/**
 * Makes a new project that depends on the package, and returns its folder.
 * @param {string} name
 * @param {string[]} specifiers
 */
function install(name, ...specifiers) {
  console.log(`\nInstalling from ${name}`);
  const app = join(folder, name);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run(app, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers);
  return app;
}

/** @param {string} app */
async function checkRotation(app) {
  checkInNode(app);
  await checkInBrowser(app);
}

try {
  const tarball = pack();
  run(PROJECT, 'npx', '--no', '--', 'publint', 'run', tarball, '--strict');
  run(PROJECT, 'npx', '--no', '--', 'attw', tarball, '--ignore-rules', 'cjs-resolves-to-esm');

  const packed = install('tarball', tarball);
  await checkSizes(packed);
  await checkRotation(packed);
  await checkBundlers(packed);
  await checkOtherOrigin(packed);
  assert.deepEqual(
    readdirSync(join(packed, 'node_modules')).filter((name) => /^(three|pixi|postprocessing)/.test(name)),
    [],
    'The hosts are optional.',
  );
  checkTypesWithoutDom(packed);
  checkJest(install('tarball-with-jest', tarball, 'jest@30', '@babel/plugin-transform-modules-commonjs@7'));
  await checkReleased(
    install(
      'tarball-with-hosts',
      tarball,
      ...['three', '@types/three', 'pixi.js', 'postprocessing'].map((name) => `${name}@${devDependencies[name]}`),
    ),
  );
  await checkRotation(install('git', `git+${pathToFileURL(PROJECT)}`));
} finally {
  rmSync(folder, { recursive: true });
}
