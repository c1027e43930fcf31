// npm run bench -- [--stack gpu|swiftshader|llvmpipe|firefox] [--only section,section] [photos, or folders of them]
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build, createServer, loadConfigFromFile } from 'vite';
import { installStack, launchBrowser } from '../scripts/browser.js';
import { PROJECT } from '../scripts/run.js';
import { peakMemoryOf } from './peak-memory.js';

const configFile = join(PROJECT, 'vite.config.ts');
const root = join(PROJECT, 'bench');
const [inBrowser = [], inNode = []] = ['sections', 'node'].map((folder) =>
  readdirSync(join(root, folder)).map((name) => basename(name, '.ts')),
);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { stack: { type: 'string', default: 'gpu' }, only: { type: 'string' } },
});
const sections = values.only?.split(',') ?? [...inBrowser, ...inNode];
const unknown = sections.find((section) => ![...inBrowser, ...inNode].includes(section));
if (unknown) throw new Error(`There is no section "${unknown}". Use ${[...inBrowser, ...inNode].join(', ')}.`);
const photos = positionals
  .flatMap((path) => (statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path]))
  .filter((path) => /\.(png|jpe?g|webp|avif)$/i.test(path))
  .map((path) => ({ name: basename(path), base64: readFileSync(path, 'base64') }));
if (positionals.length > 0 && photos.length === 0) throw new Error(`No photos in ${positionals.join(', ')}.`);

/**
 * A section that can `prepare` its rows' jobs has their peak memory shown too.
 * @param {unknown} table
 * @param {((row: string) => Promise<number> | number) | false} memoryOf
 */
async function show(table, memoryOf) {
  const { title, rows } = /** @type {import('./measure.ts').Table} */ (table);
  for (const [name, row] of Object.entries(rows)) if (memoryOf) row['peak MB'] = await memoryOf(name);
  console.log(`\n${title}`);
  console.table(rows);
}

/**
 * Holds files for the sections that need them at URLs of their own.
 * @type {Map<string, Buffer>}
 */
const served = new Map();

/** @type {import('vite').Plugin} */
const fileShelf = {
  name: 'file-shelf',
  configureServer: ({ middlewares }) =>
    void middlewares.use('/served', async (request, response) => {
      const path = request.url?.replace(/\?.*/, '') ?? '';
      if (request.method === 'PUT') served.set(path, await buffer(request));
      response.end(request.method === 'PUT' ? '' : served.get(path));
    }),
};

/** @param {string[]} names */
async function runInBrowser(names) {
  await installStack(values.stack);
  const server = await createServer({
    root,
    configFile,
    plugins: [fileShelf],
    cacheDir: '../node_modules/.vite/bench',
    logLevel: 'error',
    optimizeDeps: {
      noDiscovery: true,
      include: [
        'image-js',
        'jimp',
        'pica',
        'three',
        'three/addons/postprocessing/Pass.js',
        'twgl.js',
        'color-name',
        'fflate',
      ],
    },
    server: { port: 0, hmr: false, watch: null },
  });
  await server.listen();
  const { browser, renderer } = await launchBrowser(values.stack);
  /** @type {<T>(use: (page: import('puppeteer-core').Page) => Promise<T>) => Promise<T>} */
  const inNewPage = async (use) => {
    // A context of its own has a process of its own, which holds nothing of an earlier page.
    const context = await browser.createBrowserContext();
    const page = await context.newPage();
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(server.resolvedUrls?.local[0] ?? '');
    return use(page).finally(() => context.close());
  };
  try {
    console.log(`Renderer: ${renderer}`);
    if (/SwiftShader|llvmpipe/.test(renderer)) console.log("That is software: these times are not a GPU's.");
    for (const name of names) {
      const section = `import('/sections/${name}.ts')`;
      const [table, canPrepare] = await inNewPage(async (page) => [
        await page.evaluate(`${section}.then(({ measure }) => measure(${JSON.stringify(photos)}))`),
        await page.evaluate(`${section}.then((all) => 'prepare' in all)`),
      ]);
      /** @param {string} row */
      const memoryOf = (row) =>
        inNewPage(async (page) => {
          await page.evaluate(`${section}.then(async ({ prepare }) => void (self.job = await prepare('${row}')))`);
          return peakMemoryOf(browser.process()?.pid ?? NaN, () => page.evaluate('job().then(() => {})'));
        });
      await show(table, canPrepare === true && memoryOf);
    }
  } finally {
    await browser.close();
    await server.close();
  }
}

/**
 * Bundled first, as Vite's own loader makes every call between modules slower.
 * @param {string} name
 */
async function runInNode(name) {
  const { plugins, resolve } =
    (await loadConfigFromFile({ command: 'serve', mode: 'bench' }, configFile))?.config ?? {};
  const outDir = join(PROJECT, '.cache/bench');
  await build({
    configFile: false,
    logLevel: 'error',
    plugins,
    resolve,
    build: { ssr: join(root, `node/${name}.ts`), outDir },
  });
  const { href } = pathToFileURL(join(outDir, `${name}.js`));
  const section = await import(href);
  /** @param {string} row */
  const memoryOf = (row) =>
    Number(execFileSync(process.execPath, ['--expose-gc', join(root, 'memory-in-node.js'), href, row]));
  await show(await section.measure(photos), 'prepare' in section && memoryOf);
}

const browserSections = sections.filter((section) => inBrowser.includes(section));
if (browserSections.length > 0) await runInBrowser(browserSections);
for (const section of sections.filter((name) => inNode.includes(name))) await runInNode(section);
