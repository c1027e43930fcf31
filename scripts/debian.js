import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export const isRoot = process.getuid?.() === 0;

/** @param {string} name */
function isInstalled(name) {
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f=${Status}', name], { encoding: 'utf8' });
  return stdout === 'install ok installed';
}

/**
 * Installs the packages that are missing, where that takes no password: as root, on Debian and its kin.
 * A failure is only a warning, as the caller may have another way to get a browser.
 * @param {readonly string[]} packages
 */
export function installWhereRoot(packages) {
  if (!isRoot || !existsSync('/usr/bin/apt-get')) return;
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;

  console.log(`Installing ${missing.join(', ')} with apt-get. This happens once, and can take several minutes…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const step of [['update'], ['install', '--yes', '--no-install-recommends', ...missing]]) {
    const { status } = spawnSync('apt-get', ['-qq', ...step], { env, stdio: ['ignore', 'ignore', 'inherit'] });
    if (status !== 0) console.warn(`apt-get ${step[0]} failed.`);
  }
}
