import { launch } from 'puppeteer-core';
import { installWhereRoot, isRoot } from './debian.js';
import { findChrome, findFirefox } from './find-browser.js';

const MESA = ['libegl1', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri'];

/**
 * The WebGL2 stacks that tests and benchmarks run on: how to start each, the Debian packages it needs,
 * and what its renderer must call itself.
 * @type {Record<string, { args?: string[], env?: Record<string, string>, packages?: string[], renderer: RegExp }>}
 */
const STACKS = {
  // The machine's own GPU, or SwiftShader where it has none.
  gpu: { args: ['--enable-gpu', '--enable-unsafe-swiftshader'], renderer: /./ },
  swiftshader: { args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'], renderer: /SwiftShader/ },
  llvmpipe: {
    args: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
    env: { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' },
    packages: MESA,
    renderer: /llvmpipe/,
  },
  firefox: { packages: [...MESA, 'libgl1', 'libglx-mesa0', 'libpci3', 'firefox-esr', 'xvfb', 'xauth'], renderer: /./ },
};

/** @param {string} name */
function stackNamed(name) {
  const stack = STACKS[name];
  if (!stack) throw new Error(`Unknown WebGL stack "${name}". Use one of: ${Object.keys(STACKS).join(', ')}.`);
  return stack;
}

/** @param {string} name */
export function installStack(name) {
  installWhereRoot(stackNamed(name).packages ?? []);
}

/** @param {import('puppeteer-core').Browser} browser */
async function rendererOf(browser) {
  const page = await browser.newPage();
  const renderer = await page.evaluate(() => {
    const gl = document.createElement('canvas').getContext('webgl2');
    const info = gl?.getExtension('WEBGL_debug_renderer_info');
    return gl ? String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)) : '';
  });
  await page.close();
  return renderer;
}

/**
 * Starts a browser on the named stack. Fails if it has no WebGL2, or has quietly taken another renderer.
 * @param {string} name
 * @param {string[]} [chromeArgs]
 */
export async function launchBrowser(name, chromeArgs = []) {
  const stack = stackNamed(name);
  installStack(name);
  const common = { env: { ...process.env, ...stack.env }, protocolTimeout: 30 * 60_000 };
  const browser = await launch(
    name === 'firefox'
      ? {
          ...common,
          browser: 'firefox',
          executablePath: findFirefox(),
          headless: false, // Headless Firefox has no WebGL on Linux.
          extraPrefsFirefox: { 'webgl.force-enabled': true, 'media.autoplay.default': 0 },
        }
      : {
          ...common,
          executablePath: await findChrome(),
          args: [
            ...(stack.args ?? []),
            ...chromeArgs,
            '--disable-component-update',
            '--disable-quic',
            ...(isRoot ? ['--no-sandbox'] : []),
          ],
        },
  );

  const renderer = await rendererOf(browser);
  if (stack.renderer.test(renderer)) return { browser, renderer };
  await browser.close();
  const advice = stack.packages ? ` On Debian: sudo apt-get install ${stack.packages.join(' ')}` : '';
  throw new Error(`The ${name} stack gave ${renderer ? `the renderer "${renderer}"` : 'no WebGL2'}.${advice}`);
}
