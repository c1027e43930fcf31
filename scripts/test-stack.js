// Runs the GPU tests on the WebGL2 stack that the argument names.
import { spawnSync } from 'node:child_process';

await import('./install.js');
const { installStack } = await import('./browser.js');

const [stack = '', ...filters] = process.argv.slice(2);
// Here as well as in Vitest's setup, as xvfb-run may be among what is missing.
await installStack(stack);
const needsDisplay = /firefox|webkit/.test(stack) && process.platform === 'linux' && !process.env.DISPLAY;
const vitest = [
  process.execPath,
  'node_modules/vitest/vitest.mjs',
  'run',
  ...['gl', 'browser', 'private'].map((name) => `--project=${name}`),
  ...filters,
];
const [command = '', ...args] = needsDisplay ? ['xvfb-run', '--auto-servernum', ...vitest] : vitest;

const { status, error } = spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, WEBGL_STACK: stack } });
if (error) console.error(`Could not run ${command}. On Debian: sudo apt-get install xvfb xauth`);
process.exitCode = status ?? 1;
