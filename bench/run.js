// npm run bench -- [--stack gpu|swiftshader|llvmpipe] [--only section,section] [photos, or folders of them]
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build, createServer, loadConfigFromFile } from 'vite';
import { installStack, launchBrowser } from '../scripts/browser.js';
import { PROJECT } from '../scripts/run.js';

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

/** @param {unknown} table */
function show(table) {
  const { title, rows } = /** @type {import('./measure.ts').Table} */ (table);
  console.log(`\n${title}`);
  console.table(rows);
}

/** Holds one file for a section that needs it at a URL of its own. */
let served = Buffer.alloc(0);

/** @type {import('vite').Plugin} */
const fileShelf = {
  name: 'file-shelf',
  configureServer: ({ middlewares }) =>
    void middlewares.use('/served', async (request, response) => {
      if (request.method === 'PUT') served = await buffer(request);
      response.end(request.method === 'PUT' ? '' : served);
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
    optimizeDeps: { noDiscovery: true, include: ['image-js', 'jimp', 'twgl.js', 'color-name', 'fflate'] },
    server: { port: 0, hmr: false, watch: null },
  });
  await server.listen();
  const { browser, renderer } = await launchBrowser(values.stack);
  try {
    console.log(`Renderer: ${renderer}`);
    if (/SwiftShader|llvmpipe/.test(renderer)) console.log("That is software: these times are not a GPU's.");
    for (const name of names) {
      const page = await browser.newPage();
      await page.setViewport({ width: 1280, height: 800 });
      await page.goto(server.resolvedUrls?.local[0] ?? '');
      show(
        await page.evaluate(
          `import('/sections/${name}.ts').then((section) => section.measure(${JSON.stringify(photos)}))`,
        ),
      );
      await page.close();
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
  show(await (await import(pathToFileURL(join(outDir, `${name}.js`)).href)).measure());
}

const browserSections = sections.filter((section) => inBrowser.includes(section));
if (browserSections.length > 0) await runInBrowser(browserSections);
for (const section of sections.filter((name) => inNode.includes(name))) await runInNode(section);
