// Makes the pictures of the manual that need a browser. Each is drawn by its module in scripts/pictures/.
import { join } from 'node:path';
import sharp from 'sharp';
import { createServer } from 'vite';
import { installStack, launchBrowser } from './browser.js';
import { PROJECT } from './run.js';

await installStack('swiftshader');
const server = await createServer({
  root: join(PROJECT, 'scripts/pictures'),
  configFile: join(PROJECT, 'vite.config.ts'),
  cacheDir: join(PROJECT, 'node_modules/.vite/pictures'),
  logLevel: 'error',
  optimizeDeps: { noDiscovery: true, include: ['twgl.js', 'color-name', 'fflate'] },
  server: { port: 0, hmr: false, watch: null },
});
await server.listen();
const { browser } = await launchBrowser('swiftshader');
try {
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls?.local[0] ?? '');
  for (const name of ['comparison', 'options']) {
    const url = await page.evaluate(`import('/${name}.ts').then(({ draw }) => draw().toDataURL())`);
    await sharp(Buffer.from(String(url).replace(/^.*,/, ''), 'base64'))
      .removeAlpha()
      .png({ compressionLevel: 9, adaptiveFiltering: true })
      .toFile(join(PROJECT, `docs/${name}.png`));
  }
} finally {
  await browser.close();
  await server.close();
}
