import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { Browser, computeExecutablePath, install } from '@puppeteer/browsers';
import { PUPPETEER_REVISIONS } from 'puppeteer-core/internal/revisions.js';
import { installWhereRoot } from './debian.js';

const CHROME = {
  commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  paths: [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ],
};
const FIREFOX = {
  commands: ['firefox-esr', 'firefox'],
  paths: ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe'],
};

/** @param {{ commands: string[], paths: string[] }} browser */
function findInstalled({ commands, paths }) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...onPath, ...paths].find((path) => existsSync(path));
}

/** @param {string} variable */
function namedBy(variable) {
  const path = process.env[variable];
  if (path && !existsSync(path))
    throw new Error(`${variable} is ${path}, but there is no such file. Correct or unset it.`);
  return path || undefined;
}

const DOWNLOAD = {
  browser: Browser.CHROME,
  buildId: PUPPETEER_REVISIONS.chrome,
  cacheDir: process.env.PUPPETEER_CACHE_DIR ?? join(homedir(), '.cache', 'puppeteer'),
};

function locateChrome() {
  return (
    namedBy('PUPPETEER_EXECUTABLE_PATH') ?? findInstalled(CHROME) ?? [computeExecutablePath(DOWNLOAD)].find(existsSync)
  );
}

/** Debian's package is tried first, as it brings the system libraries that a downloaded Chrome would lack. */
export async function installChrome() {
  if (!locateChrome()) installWhereRoot(['chromium']);
  if (locateChrome()) return;
  console.log(`Downloading Chrome into ${DOWNLOAD.cacheDir}. This happens once, and can take several minutes…`);
  await install({ ...DOWNLOAD, baseUrl: process.env.PUPPETEER_DOWNLOAD_BASE_URL }).catch((error) =>
    console.warn(`Chrome could not be downloaded: ${String(error).split('\n')[0]}`),
  );
}

export function findChrome() {
  const found = locateChrome();
  if (found) return found;
  throw new Error(
    'No Chrome or Chromium found. Install one (on Debian: sudo apt-get install chromium), ' +
      'or set PUPPETEER_EXECUTABLE_PATH to its executable.',
  );
}

export function findFirefox() {
  const found = namedBy('FIREFOX_EXECUTABLE_PATH') ?? findInstalled(FIREFOX);
  if (found) return found;
  throw new Error(
    'No Firefox found. Install it (on Debian: sudo apt-get install firefox-esr xvfb xauth), ' +
      'or set FIREFOX_EXECUTABLE_PATH to its executable.',
  );
}
