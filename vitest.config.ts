import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { manualModules } from './scripts/manual-modules.js';
import { puppeteerProvider } from './scripts/puppeteer-provider.js';
import { testStack as stack } from './scripts/setup-browser.js';
import { sharpCommands } from './test/support/sharp-commands.js';
import { plugins, resolve } from './vite.config.ts';

// Software renderers are slow, and share their cores with other tests. No test asserts a time.
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000, expect: { poll: { timeout: 30_000 } } };

/** By mode. The adapters' tests run again on the oldest versions that package.json allows, and on a PixiJS that binds textures its own way. */
const OTHER_HOSTS: Record<string, { find: RegExp; replacement: string }[]> = {
  'oldest-hosts': [
    { find: /^three(?=\/|$)/, replacement: 'three-oldest' },
    { find: /^postprocessing$/, replacement: 'postprocessing-oldest' },
    { find: /^pixi\.js$/, replacement: 'pixi-oldest' },
  ],
  'pixi-8.18': [{ find: /^pixi\.js$/, replacement: 'pixi-8.18' }],
};

/**
 * What a stack leaves out, unless the mode is `whole`. The GPU's suites run on llvmpipe, which Firefox and WebKit draw with too.
 * That stack is Chromium again, so it leaves out what no driver can change.
 */
const LEFT_OUT = {
  llvmpipe: [
    'test/files/**',
    'test/video/{planes,export}.*',
    'test/sources/{vector,read-backs}.*',
    'test/api/{coming-from,react}.*',
    'test/pool/**',
  ],
  // WebKitGTK runs shaders as that stack does, through ANGLE. Mediabunny finds no decoder in it.
  webkit: ['test/gpu/{suites,scaling,light,matrix}.*', 'test/video/export.*'],
}[stack as string] ?? ['test/gpu/suites.*'];

/** Vite must know of these before a page loads, or it reloads the page in the middle of a test. */
const DEPENDENCIES = ['color-name', 'fflate', 'twgl.js', 'fast-check', 'fast-png', 'mediabunny'];
const APP_LIBRARIES = ['cropperjs', 'fabric', 'konva', 'openseadragon', 'react', 'react-dom', 'react-dom/client'];
const ENGINES = [
  'pixi.js',
  'postprocessing',
  'three',
  ...['EffectComposer', 'MaskPass', 'OutputPass', 'Pass', 'RenderPass', 'ShaderPass'].map(
    (name) => `three/addons/postprocessing/${name}.js`,
  ),
];

/** The files with this suffix, in a browser of their own. */
function inBrowser(name: string, mode: string, libraries: string[], isolate: boolean): TestProjectInlineConfiguration {
  return {
    resolve: { alias: [...resolve.alias, ...(OTHER_HOSTS[mode] ?? [])] },
    plugins: [...plugins, manualModules],
    optimizeDeps: { include: [...DEPENDENCIES, ...libraries] },
    test: {
      name,
      include: [`test/**/*.${name}.test.js`],
      exclude: mode === 'whole' ? [] : LEFT_OUT,
      isolate,
      globalSetup: 'scripts/setup-browser.js',
      ...timeouts,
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
  };
}

export default defineConfig(({ mode }) => ({
  test: {
    // One file runs in a browser, beside one of Node's or the demo's. More at once would only starve each other.
    fileParallelism: false,
    reporters: 'dot',
    silent: 'passed-only',
    projects:
      stack === 'firefox-private'
        ? [inBrowser('private', mode, [], true)]
        : [
            // These share one page, and so the shaders that it has compiled.
            inBrowser('gl', mode, ENGINES, false),
            inBrowser('browser', mode, APP_LIBRARIES, true),
            {
              resolve,
              plugins: [...plugins, manualModules],
              // A project is not told the mode by itself. The files share one process, which loads and warms up the source once.
              test: {
                name: 'node',
                isolate: false,
                unstubGlobals: true,
                include: ['test/**/*.node.test.js'],
                provide: { mode },
                ...timeouts,
              },
            },
            {
              resolve,
              plugins,
              test: {
                name: 'demo',
                include: ['test/demo/*.test.js'],
                globalSetup: ['scripts/setup-browser.js', 'test/support/serve-demo.js'],
                ...timeouts,
              },
            },
          ],
  },
}));
