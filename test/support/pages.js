// Draws pages whose tilt is exact, with nothing of the library's. A glyph is a few strokes, so no font is needed.
import sharp from 'sharp';

export function randomOf(seed) {
  let state = Math.imul(seed + 1, 2_654_435_761);
  return () => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) / 2 ** 24;
}

/** From the baseline, in units of the small letters' height. */
const GLYPHS = [
  'm0 0v-1h.7v1',
  'm0-.5a.38 .5 0 1 0 0-.01',
  'm0-1l.35 1l.35-1',
  'm0-1.5v1.5h.7v-1h-.7',
  'm0 .5v-1.5h.7v1h-.7',
  'm.3 0v-1.5',
  'm.7-1h-.7l.7 1h-.7',
];

/** A path of lines of words, in a box. */
export function prose(random, { x, y, width, lines, size = 9 }) {
  let path = '';
  for (let line = 0; line < lines; line++) {
    for (
      let at = 0, end = (width / size) * (random() < 0.15 ? random() : 1);
      at < end - 1;
      at += random() < 0.2 ? 2 : 1.05
    )
      path += `M${at.toFixed(2)} ${2.9 * line}${GLYPHS[Math.floor(random() * GLYPHS.length)]}`;
  }
  return `<path transform="translate(${x} ${y}) scale(${size})" stroke-width="0.18" d="${path}"/>`;
}

/** A grey raster of 1000 by 1400 units. `frame` is drawn level, over the rest. */
export async function drawPage(body, degrees, { ink = '#111', paper = '#fafafa', frame = '', zoom = 1 } = {}) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${1000 * zoom}" height="${1400 * zoom}" viewBox="0 0 1000 1400">
    <rect width="1000" height="1400" fill="${paper}"/><g transform="rotate(${degrees} 500 700)" fill="none" stroke="${ink}">${body}</g>${frame}</svg>`;
  const { data, info } = await sharp(Buffer.from(svg))
    .removeAlpha()
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, channels: 1, data };
}

const full = (random) => prose(random, { x: 130, y: 170, width: 740, lines: 40 });
const few = (random) => prose(random, { x: 130, y: 400, width: 740, lines: 3 });
const BORDER = '<rect width="1000" height="1400" fill="none" stroke="#000" stroke-width="90"/>';
const SHADOW = `<linearGradient id="s" x2="1" y2="0.4"><stop stop-opacity="0"/><stop offset="1" stop-opacity="0.75"/></linearGradient>
  <rect width="1000" height="1400" fill="url(#s)"/>`;

function table(random) {
  const rules =
    Array.from({ length: 16 }, (_, n) => `M120 ${200 + 60 * n}h760`).join('') +
    [0, 1, 2, 3, 4].map((n) => `M${120 + 190 * n} 200v900`).join('');
  const cells = Array.from({ length: 60 }, (_, n) =>
    prose(random, { x: 135 + 190 * (n % 4), y: 238 + 60 * (n >> 2), width: 120, lines: 1 }),
  );
  return `<path stroke-width="1.5" d="${rules}"/>${cells.join('')}`;
}

/** Each kind of page, as its body and its look. */
export const PAGES = {
  prose: [full],
  'three lines': [few],
  'white on black': [full, { ink: '#eee', paper: '#080808' }],
  'faint ink': [full, { ink: '#e4e4e4', paper: '#f0f0f0' }],
  'uneven light': [full, { frame: SHADOW }],
  'columns whose lines do not meet': [
    (random) =>
      [0, 1, 2]
        .map((n) => prose(random, { x: 110 + 270 * n, y: 170 + 8 * random() + 2 * n, width: 240, lines: 50, size: 7 }))
        .join(''),
  ],
  'a table': [table],
  'a page on its side': [
    (random) => `<g transform="rotate(90 500 700)">${prose(random, { x: 0, y: 350, width: 1000, lines: 27 })}</g>`,
  ],
  'a level border': [full, { frame: BORDER }],
  'three long lines at the top': [(random) => prose(random, { x: 50, y: 150, width: 900, lines: 3, size: 6 })],
  'three lines in a level border': [few, { frame: BORDER }],
};

export const BLANKS = { 'a blank page': {}, 'a shadow': { frame: SHADOW }, 'a border alone': { frame: BORDER } };
