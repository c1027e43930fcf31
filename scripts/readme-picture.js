// Makes docs/comparison.png from the demo's Compare page.
import { createServer } from 'vite';
import { installStack, launchBrowser } from './browser.js';

await installStack('gpu');
const server = await (await createServer({ logLevel: 'error', server: { port: 0 } })).listen();
const { browser } = await launchBrowser('gpu');
try {
  const page = await browser.newPage();
  await page.setViewport({ width: 1018, height: 900 });
  await page.goto(`${server.resolvedUrls?.local[0]}compare.html`);
  await page.waitForSelector('#turns ::-p-text(dB)');
  await (await page.$('#turns'))?.screenshot({ path: 'docs/comparison.png' });
} finally {
  await browser.close();
  await server.close();
}
