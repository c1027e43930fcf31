import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { launchBrowser, QUICK_COMPILES } from '../../scripts/browser.js';
import { testStack } from '../../scripts/setup-browser.js';

/** SwiftShader draws a page itself far more slowly than Chromium's own software does. WebGL stays as it is. */
const SOFTWARE_PAGES = ['--disable-gpu-compositing', '--disable-gpu-rasterization'];
const FAKE_CAMERA = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];

/** Vitest's global setup. It builds the demo, serves it under a base path that the build does not know, and starts a browser. */
export async function setup(project) {
  const outDir = mkdtempSync(join(tmpdir(), 'shear-rotate-site-'));
  await build({ configFile: 'vite.config.ts', logLevel: 'error', build: { outDir } });
  const server = await preview({
    configFile: false,
    base: '/any/base/',
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  });
  const { browser } = await launchBrowser(testStack, [...QUICK_COMPILES, ...SOFTWARE_PAGES, ...FAKE_CAMERA]);
  project.provide('demo', { url: server.resolvedUrls.local[0], browser: browser.wsEndpoint() });
  return async () => {
    await browser.close();
    await server.close();
    rmSync(outDir, { recursive: true });
  };
}
