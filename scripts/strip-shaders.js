import { readFileSync } from 'node:fs';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/**
 * Takes comments and spare white space out of GLSL. A directive keeps its line and its spaces, which have meaning there.
 * @param {string} text
 */
function strip(text) {
  const lines = text.replace(COMMENT, ' ').split('\n');
  return lines
    .map((line) => (line.trim().startsWith('#') ? `\n${line.trim()}\n` : `${line} `))
    .join('')
    .split('\n')
    .map((line) => (line.startsWith('#') ? line : squeeze(line)))
    .filter(Boolean)
    .join('\n');
}

/**
 * A space stays between two words, and between two operators that would otherwise read as one, as in `a - -b`.
 * @param {string} code
 */
function squeeze(code) {
  return code
    .trim()
    .replace(/(\S)\s+(?=(\S))/g, (_, before, after) => (/\w\w|\+\+|--/.test(before + after) ? `${before} ` : before));
}

/**
 * Shaders are explained freely, at no cost to users. The tests run what this leaves, as users do.
 * @type {import('vite').Plugin}
 */
export const stripShaders = {
  name: 'strip-shaders',
  enforce: 'pre',
  load(id) {
    const [, path] = /^(.*\/shaders\/.*\.(?:vert|frag|glsl))\?(?:.*&)?raw\b/.exec(id) ?? [];
    if (!path) return undefined;
    this.addWatchFile(path);
    return `export default ${JSON.stringify(strip(readFileSync(path, 'utf8')))};`;
  },
};
