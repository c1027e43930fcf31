import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';

/**
 * Joins the browser that `serve-demo.js` has started, and fails any test during which a page logs an error.
 * Returns `open(pageName)`, `chooseFile` and a scratch `folder`.
 */
export function useDemo() {
  const folder = mkdtempSync(join(tmpdir(), 'shear-rotate-'));
  const errors = [];
  const pages = [];
  let browser;

  beforeAll(async () => {
    browser = await connect({ browserWSEndpoint: inject('demo').browser });
  });
  afterEach(async () => {
    await Promise.all(pages.splice(0).map((page) => page.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.disconnect();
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
    await page.goto(inject('demo').url + pageName);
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
