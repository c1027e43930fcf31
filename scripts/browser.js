import { launch } from 'puppeteer-core';
import { installWhereRoot, isRoot } from './debian.js';
import { findChrome, findFirefox, installChrome } from './find-browser.js';
import { launchWebKit } from './webkit.js';

const MESA = ['libegl1', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri'];
const DISPLAY = [...MESA, 'libgl1', 'libglx-mesa0', 'xvfb', 'xauth'];
const FIREFOX = [...DISPLAY, 'libpci3', 'firefox-esr'];

/**
 * The WebGL2 stacks that tests and benchmarks run on: how to start each, the Debian packages it needs,
 * and what its renderer must call itself. The browser is Chrome unless another is named.
 * @type {Record<string, { browser?: 'firefox' | 'webkit', args?: string[], env?: Record<string, string>, prefs?: Record<string, unknown>, packages?: string[], renderer: RegExp }>}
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
  // With this, as in its older versions, an SVG with no size of its own has a natural size of zero.
  firefox: {
    browser: 'firefox',
    prefs: { 'image.natural-size-fallback.enabled': false },
    packages: FIREFOX,
    renderer: /./,
  },
  'firefox-private': {
    browser: 'firefox',
    prefs: { 'privacy.resistFingerprinting': true },
    packages: FIREFOX,
    renderer: /./,
  },
  webkit: {
    browser: 'webkit',
    env: { LIBGL_ALWAYS_SOFTWARE: '1' },
    packages: [...DISPLAY, 'webkit2gtk-driver', 'gstreamer1.0-plugins-good', 'gstreamer1.0-gl'],
    renderer: /./,
  },
};

/**
 * For tests, and not for the benchmark. With this, SwiftShader compiles a program once for a context, and not again for each
 * object that links it.
 */
export const QUICK_COMPILES = ['--enable-angle-features=preferGlobalPipelineCache'];

/** @param {string} name */
function stackNamed(name) {
  const stack = STACKS[name];
  if (!stack) throw new Error(`Unknown WebGL stack "${name}". Use one of: ${Object.keys(STACKS).join(', ')}.`);
  return stack;
}

/**
 * Gets all that a stack needs, or throws. That can take minutes, so a command calls this before it starts any timer,
 * and `launchBrowser` never installs.
 * @param {string} name
 */
export async function installStack(name) {
  const { browser, packages = [] } = stackNamed(name);
  installWhereRoot(packages);
  if (browser === 'firefox') findFirefox();
  if (browser) return;
  await installChrome();
  findChrome();
}

const RENDERER = `(() => {
  const gl = document.createElement('canvas').getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  return gl ? String(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)) : '';
})()`;

/**
 * @param {string} name
 * @param {string[]} chromeArgs
 * @returns {Promise<import('puppeteer-core').Browser>}
 */
async function start(name, chromeArgs) {
  const { browser, args = [], env, prefs } = stackNamed(name);
  const common = { env: { ...process.env, ...env }, protocolTimeout: 30 * 60_000 };
  if (browser === 'webkit') return /** @type {never} */ (await launchWebKit(common.env));
  if (browser === 'firefox') {
    return launch({
      ...common,
      browser: 'firefox',
      executablePath: findFirefox(),
      headless: false, // Headless Firefox has no WebGL on Linux.
      extraPrefsFirefox: { 'webgl.force-enabled': true, 'media.autoplay.default': 0, ...prefs },
    });
  }
  const quiet = ['--disable-component-update', '--disable-quic'];
  return launch({
    ...common,
    executablePath: findChrome(),
    args: [...args, ...chromeArgs, ...quiet, ...(isRoot ? ['--no-sandbox'] : [])],
  });
}

/**
 * Starts a browser on a stack that is installed. Fails if it has no WebGL2, or has quietly taken another renderer.
 * @param {string} name
 * @param {string[]} [chromeArgs]
 */
export async function launchBrowser(name, chromeArgs = []) {
  const stack = stackNamed(name);
  const browser = await start(name, chromeArgs);
  const page = await browser.newPage();
  const renderer = String(await page.evaluate(RENDERER));
  await page.close();
  if (stack.renderer.test(renderer)) return { browser, renderer };
  await browser.close();
  const advice = stack.packages ? ` On Debian: sudo apt-get install ${stack.packages.join(' ')}` : '';
  throw new Error(`The ${name} stack gave ${renderer ? `the renderer "${renderer}"` : 'no WebGL2'}.${advice}`);
}
