import { defineConfig } from 'vitest/config';
import { manualModules } from './scripts/manual-modules.js';
import { puppeteerProvider } from './scripts/puppeteer-provider.js';
import { testStack as stack } from './scripts/setup-browser.js';
import { sharpCommands } from './test/support/sharp-commands.js';
import { plugins, resolve } from './vite.config.ts';

// Software renderers are slow. No test asserts a time.
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const withBrowser = { ...timeouts, globalSetup: 'scripts/setup-browser.js' };

/** By mode. The adapters' tests run again on the oldest versions that package.json allows, and on a PixiJS that binds textures its own way. */
const OTHER_HOSTS: Record<string, { find: RegExp; replacement: string }[]> = {
  'oldest-hosts': [
    { find: /^three(?=\/|$)/, replacement: 'three-oldest' },
    { find: /^postprocessing$/, replacement: 'postprocessing-oldest' },
    { find: /^pixi\.js$/, replacement: 'pixi-oldest' },
  ],
  'pixi-8.18': [{ find: /^pixi\.js$/, replacement: 'pixi-8.18' }],
};

export default defineConfig(({ mode }) => ({
  test: {
    fileParallelism: false,
    projects: [
      {
        resolve,
        plugins: [...plugins, manualModules],
        test: { name: 'node', include: ['test/**/*.node.test.js'], ...timeouts },
      },
      {
        resolve: { alias: [...resolve.alias, ...(OTHER_HOSTS[mode] ?? [])] },
        plugins: [...plugins, manualModules],
        optimizeDeps: {
          include: [
            'color-name',
            'fflate',
            'fast-check',
            'fast-png',
            'cropperjs',
            'fabric',
            'konva',
            'mediabunny',
            'pixi.js',
            'postprocessing',
            'three',
            'twgl.js',
            ...['EffectComposer', 'OutputPass', 'Pass', 'RenderPass', 'ShaderPass'].map(
              (name) => `three/addons/postprocessing/${name}.js`,
            ),
          ],
        },
        test: {
          name: 'browser',
          include: [`test/**/*.${stack === 'firefox-private' ? 'private' : 'browser'}.test.js`],
          ...withBrowser,
          browser: {
            enabled: true,
            commands: sharpCommands,
            headless: true,
            screenshotFailures: false,
            api: { host: '127.0.0.1' },
            provider: puppeteerProvider(stack),
            instances: [{ browser: stack }],
          },
        },
      },
      // On its own, as two browsers that render in software starve each other on a small machine.
      {
        resolve,
        plugins,
        test: { name: 'demo', include: ['test/demo/*.test.js'], sequence: { groupOrder: 1 }, ...withBrowser },
      },
    ],
  },
}));
