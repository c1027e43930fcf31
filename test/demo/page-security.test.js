import { createServer } from 'node:http';
import { encode } from 'fast-png';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { noise } from '../support/pictures.js';

// The page's own script does the work, as what Puppeteer evaluates is exempt from the policy.
const SCRIPT = `
  import { rotate, rotatePixels, rotateToBlob, RotationPool, Rotator } from './library.js';
  const picture = new ImageData(6, 4);
  const foreign = Object.assign(new Image(), { src: location.hash.slice(1) });
  await foreign.decode();
  const tainted = new OffscreenCanvas(6, 4).getContext('2d');
  tainted.drawImage(foreign, 0, 0);
  const rotator = new Rotator();
  const outcome = async (work) => { try { return await work(); } catch (error) { return error.code + ': ' + error.message; } };
  const refusals = [];
  const warnings = [];
  console.warn = (message) => warnings.push(message);
  const pool = new RotationPool();
  for (const source of [foreign, tainted.canvas]) {
    refusals.push(await outcome(() => rotate(source, 9)), await outcome(() => rotator.setSource(source)), await outcome(() => pool.rotate(source, 9)));
  }
  rotator.setSource(picture);
  window.results = {
    refusals,
    warnings,
    pooled: await Promise.all([30, 90, 30].map(async (degrees) => (await pool.rotate(picture, degrees)).width)),
    evalRuns: (await outcome(() => new Function('return true')())) === true,
    wasmRuns: (await outcome(() => !!new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)))) === true,
    widths: [rotatePixels(picture, 30).width, rotator.draw(30).width, (await rotate(await rotateToBlob(picture, 30, { backend: 'webgl' }), 0)).width],
  };`;

const servers = [];
let browser, results, withoutWorkers;

async function serve(files) {
  const server = createServer((request, response) => {
    const [type, body] = files[request.url] ?? ['text/plain', ''];
    const policy = `script-src 'self'${request.url === '/strict' ? "; worker-src 'none'" : ''}`;
    response.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': policy }).end(body);
  });
  servers.push(server);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${server.address().port}`;
}

beforeAll(async () => {
  const built = async (mode) =>
    [await build({ mode, logLevel: 'error', build: { write: false } })].flat()[0].output[0].code;
  const html = ['text/html', '<script type="module" src="main.js"></script>'];
  const elsewhere = await serve({ '/photo.png': ['image/png', encode(noise(6, 4))] });
  const site = await serve({
    '/': html,
    '/strict': html,
    '/main.js': ['text/javascript', SCRIPT],
    '/library.js': ['text/javascript', await built('single-file')],
    '/shear-rotate-worker.min.js': ['text/javascript', await built('worker')],
  });
  ({ browser } = await launchBrowser('swiftshader'));
  const resultsOf = async (path) => {
    const page = await browser.newPage();
    await page.goto(`${site}${path}#${elsewhere}/photo.png`);
    return (await page.waitForFunction('window.results')).jsonValue();
  };
  [results, withoutWorkers] = [await resultsOf('/'), await resultsOf('/strict')];
});

afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

test('works under a Content Security Policy with no unsafe-eval and no WebAssembly', () => {
  expect(results).toMatchObject({ evalRuns: false, wasmRuns: false, widths: [8, 8, 8] });
});

test('a cross-origin image and a tainted canvas are refused with a word on CORS', () => {
  expect(results.refusals).toEqual(Array(6).fill(expect.stringMatching(/^invalid-source: .*CORS/)));
});

test('a pool has workers under that policy, and works on the page with one warning if they are forbidden', () => {
  expect(results).toMatchObject({ pooled: [8, 4, 8], warnings: [] });
  expect(withoutWorkers).toMatchObject({
    pooled: [8, 4, 8],
    warnings: [expect.stringMatching(/content security policy/i)],
  });
});
