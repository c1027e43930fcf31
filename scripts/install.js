// Installs the dependencies when they are missing or older than the lockfile, so that a fresh clone needs one command.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });
if (!installed || installed.mtimeMs < statSync('package-lock.json').mtimeMs) {
  console.log('Installing the npm dependencies…');
  process.exitCode = spawnSync('npm ci --include=dev', { shell: true, stdio: 'inherit' }).status ?? 1;
}
