import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a command with its output shown, and throws if it fails.
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
export function run(cwd, command, ...args) {
  execFileSync(command, args, { cwd, stdio: 'inherit' });
}
