import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../scripts/browser.js';
import { testStack } from '../../scripts/setup-browser.js';

/**
 * Builds these pages of the demo, serves them under a base path that the build does not know, and fails
 * any test during which a page logs an error. Returns `open(pageName)`, `chooseFile` and a scratch `folder`.
 */
export function useDemo(pageNames, chromeArgs = []) {
  const folder = mkdtempSync(join(tmpdir(), 'shear-rotate-'));
  const errors = [];
  const pages = [];
  let server, browser;

  beforeAll(async () => {
    const outDir = join(folder, 'site');
    const onlyThesePages = {
      name: 'pages',
      options: (options) => ({ ...options, input: pageNames.map((name) => `demo/${name}`) }),
    };
    await build({ configFile: 'vite.config.ts', logLevel: 'error', plugins: [onlyThesePages], build: { outDir } });
    server = await preview({
      configFile: false,
      base: '/any/base/',
      build: { outDir },
      preview: { host: '127.0.0.1', port: 0 },
    });
    ({ browser } = await launchBrowser(testStack, chromeArgs));
  });
  afterEach(async () => {
    await Promise.all(pages.splice(0).map((page) => page.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true });
  });

  async function open(pageName, prepare) {
    const page = await browser.newPage();
    pages.push(page);
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await (
      await page.createCDPSession()
    ).send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
    await prepare?.(page);
    await page.goto(server.resolvedUrls.local[0] + pageName);
    return page;
  }
  async function chooseFile(page, name, bytes) {
    writeFileSync(join(folder, name), Buffer.from(bytes));
    await (await page.$('#file')).uploadFile(join(folder, name));
  }

  return { open, chooseFile, folder };
}

export const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);

export const waitForText = (page, selector, text) =>
  page.waitForFunction((where, what) => document.querySelector(where).textContent.includes(what), {}, selector, text);

export const enter = (page, selector, value) =>
  page.$eval(
    selector,
    (input, text) => Object.assign(input, { value: text }).dispatchEvent(new Event('input', { bubbles: true })),
    value,
  );
