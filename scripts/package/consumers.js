import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { launchBrowser } from '../browser.js';
import { run } from '../run.js';

const EXERCISE = new URL('exercise.js', import.meta.url);
const SINGLE_FILE = 'shear-rotate.min.js';

/**
 * @param {string} library
 * @param {string} backend
 */
const program = (library, backend) => `
  import { rotate } from '${library}';
  import { exercise } from './exercise.js';
  globalThis.outcome = exercise(rotate, '${backend}').then(() => 'rotated');`;

/** @param {string} library */
const html = (library) => `<!doctype html><script type="module">${program(library, 'webgl')}</script>`;

/** @param {string} app */
export function checkInNode(app) {
  cpSync(EXERCISE, join(app, 'exercise.js'));
  run(app, process.execPath, '--input-type=module', '--eval', `${program('shear-rotate', 'auto')} await outcome;`);
  console.log('Node: rotated');
}

/**
 * Rotates on the GPU in a Vite app, and in a page that loads the single file.
 * @param {string} app
 */
export async function checkInBrowser(app) {
  cpSync(EXERCISE, join(app, 'exercise.js'));
  writeFileSync(join(app, 'index.html'), html('shear-rotate'));
  // Vite serves what is in public/ untouched.
  cpSync(EXERCISE, join(app, 'public/exercise.js'));
  cpSync(join(app, 'node_modules/shear-rotate/dist', SINGLE_FILE), join(app, 'public', SINGLE_FILE));
  writeFileSync(join(app, 'public/plain.html'), html(`./${SINGLE_FILE}`));

  await buildAndVisit(app, { 'Vite app': 'index.html', 'Single file': 'plain.html' });
}

/**
 * @param {string} app
 * @param {Record<string, string>} pages
 */
export async function buildAndVisit(app, pages) {
  /** @type {import('vite').InlineConfig} */
  const config = { root: app, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } };
  await build(config);
  const server = await preview(config);
  try {
    await visit(String(server.resolvedUrls?.local[0]), pages);
  } finally {
    await server.close();
  }
}

/**
 * @param {string} base
 * @param {Record<string, string>} pages
 */
async function visit(base, pages) {
  const { browser } = await launchBrowser('swiftshader');
  try {
    for (const [name, path] of Object.entries(pages)) {
      const page = await browser.newPage();
      page.on('pageerror', console.error);
      await page.goto(base + path);
      assert.equal(await page.evaluate('globalThis.outcome'), 'rotated', `${name}: its script did not run.`);
      console.log(`${name}: rotated`);
    }
  } finally {
    await browser.close();
  }
}
