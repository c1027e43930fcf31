import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, createServer, preview } from 'vite';
import webpack from 'webpack';
import { launchBrowser } from '../browser.js';
import { run } from '../run.js';
import { WORKER_FILE } from '../worker-file.js';

const EXERCISE = new URL('exercise.js', import.meta.url);
const SINGLE_FILE = 'shear-rotate.min.js';
const LOOPBACK = { host: '127.0.0.1', port: 0 };

/**
 * @param {string} backend
 * @param {string} [file] The single file, in place of the package.
 * @param {string} [poolOptions]
 */
const program = (backend, file, poolOptions = '') => `
  import { rotate, RotationError } from '${file ?? 'shear-rotate'}';
  import { RotationPool } from '${file ?? 'shear-rotate/pool'}';
  import { exercise, exercisePool } from './exercise.js';
  globalThis.outcome = exercise(rotate, '${backend}')
    .then(() => exercisePool(new RotationPool(${poolOptions}), RotationError, '${backend}'))
    .then(() => 'rotated');`;

/** @param {string} script */
const html = (script) => `<!doctype html><script type="module">${script}</script>`;

/** The program never disposes of its pool, and must end all the same, before its workers would. */
const NODE_EXIT = 'setTimeout(() => process.exit(1), 5000).unref();';

/** @param {string} app */
export function checkInNode(app) {
  cpSync(EXERCISE, join(app, 'exercise.js'));
  run(app, process.execPath, '--input-type=module', '--eval', `${program('auto')} await outcome; ${NODE_EXIT}`);
  console.log('Node: rotated');
}

/**
 * Rotates on the GPU in a Vite app, and in a page that loads the single file.
 * @param {string} app
 */
export async function checkInBrowser(app) {
  cpSync(EXERCISE, join(app, 'exercise.js'));
  writeFileSync(join(app, 'index.html'), html(program('webgl')));
  // Vite serves what is in public/ untouched.
  cpSync(EXERCISE, join(app, 'public/plain/exercise.js'));
  for (const file of [SINGLE_FILE, WORKER_FILE])
    cpSync(join(app, 'node_modules/shear-rotate/dist', file), join(app, 'public/plain', file));
  writeFileSync(join(app, 'public/plain/index.html'), html(program('webgl', `./${SINGLE_FILE}`)));
  await buildAndVisit(app, { 'Vite app': 'index.html', 'Single file': 'plain/index.html' });
}

/**
 * The other ways in which a pool must find its worker. It follows `checkInBrowser`, whose pages it uses.
 * @param {string} app
 */
export async function checkBundlers(app) {
  const server = await createServer({ root: app, configFile: false, logLevel: 'error', server: LOOPBACK });
  try {
    await visit(String((await server.listen()).resolvedUrls?.local[0]), { "Vite's dev server": 'index.html' });
  } finally {
    await server.close();
  }

  writeFileSync(join(app, 'main.js'), program('webgl'));
  const output = { path: join(app, 'public/webpack') };
  const compiler = webpack({ mode: 'production', context: app, entry: './main.js', output, performance: false });
  const stats = await promisify(compiler.run.bind(compiler))();
  assert.ok(stats && !stats.hasErrors() && !stats.hasWarnings(), stats?.toString('errors-warnings'));
  writeFileSync(join(output.path, 'index.html'), '<!doctype html><script src="main.js"></script>');

  writeFileSync(join(app, 'own-worker.js'), "import 'shear-rotate/worker';");
  const own = "{ createWorker: () => new Worker(new URL('./own-worker.js', import.meta.url), { type: 'module' }) }";
  writeFileSync(join(app, 'index.html'), html(program('webgl', undefined, own)));
  await buildAndVisit(app, { webpack: 'webpack/index.html', 'Vite app with createWorker': 'index.html' });
}

/**
 * A pool whose scripts come from another origin, as from a CDN. It follows `checkBundlers`, whose files it uses.
 * @param {string} app
 */
export async function checkOtherOrigin(app) {
  writeFileSync(join(app, 'index.html'), html(program('webgl')));
  /** @type {import('vite').InlineConfig} */
  const config = { root: app, configFile: false, logLevel: 'error', base: './', preview: { ...LOOPBACK, cors: true } };
  await build(config);
  const [cdn, site] = [await preview(config), await preview(config)];
  const [far, near] = [String(cdn.resolvedUrls?.local[0]), String(site.resolvedUrls?.local[0])];
  const single = html(program('webgl', `${far}plain/${SINGLE_FILE}`));
  const under = (/** @type {string} */ sources, page = single) =>
    page.replace('<script', `<meta http-equiv="content-security-policy" content="worker-src ${sources}"><script`);
  const ownCopy = `{ createWorker: () => new Worker('${WORKER_FILE}', { type: 'module' }) }`;
  const forbidden = `
    import { RotationPool } from '${far}plain/${SINGLE_FILE}';
    const warned = new Promise((resolve) => (console.warn = resolve));
    globalThis.outcome = Promise.all([new RotationPool().rotate(new ImageData(4, 2), 90), warned]).then(
      ([{ width }, warning]) => (width === 2 && /blob:.*createWorker/.test(warning) ? 'rotated' : warning),
    );`;
  const pages = {
    'Single file from another origin': single,
    'Vite app from another origin': readFileSync(join(app, 'dist/index.html'), 'utf8').replaceAll('"./', `"${far}`),
    'webpack from another origin': `<!doctype html><script src="${far}webpack/main.js"></script>`,
    'A policy that allows blob:': under(`blob: ${far}`),
    'A policy that forbids it, on the page': under("'self'", html(forbidden)),
    'The same with a copy of the script': under(
      "'self'",
      html(program('webgl', `${far}plain/${SINGLE_FILE}`, ownCopy)),
    ),
  };
  const paths = Object.entries(pages).map(([name, page], n) => {
    writeFileSync(join(app, `dist/plain/${n}.html`), page);
    return [name, `plain/${n}.html`];
  });
  try {
    await visit(near, Object.fromEntries(paths));
  } finally {
    await Promise.all([cdn.close(), site.close()]);
  }
}

/**
 * @param {string} app
 * @param {Record<string, string>} pages
 */
export async function buildAndVisit(app, pages) {
  /** @type {import('vite').InlineConfig} */
  const config = { root: app, configFile: false, logLevel: 'error', preview: LOOPBACK };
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
