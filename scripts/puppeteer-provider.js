import { defineBrowserProvider } from '@vitest/browser';
import { launchBrowser, QUICK_COMPILES } from './browser.js';

/**
 * Lets Vitest run test files inside a browser that Puppeteer starts.
 * @param {string} stack
 */
export function puppeteerProvider(stack) {
  return defineBrowserProvider({
    name: 'puppeteer',
    providerFactory() {
      /** @type {import('puppeteer-core').Browser | undefined} */
      let browser;
      return {
        name: 'puppeteer',
        supportsParallelism: false,
        getCommandsContext: () => ({}),
        async openPage(_session, url) {
          const launched = await launchBrowser(stack, QUICK_COMPILES);
          browser = launched.browser;
          console.log(`WebGL2 renderer: ${launched.renderer}`);
          await (await browser.newPage()).goto(url);
        },
        close: () => browser?.close(),
      };
    },
  });
}
