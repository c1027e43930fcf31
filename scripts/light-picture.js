// Makes docs/light.png: three pictures, each filtered as stored and in linear light. Run `npm run build` first.
import sharp from 'sharp';

/** @type {typeof import('shear-rotate')} */
const { rotatePixels } = await import(new URL('../dist/index.js', import.meta.url).href);

const PANEL = { width: 90, height: 50 };
const ZOOM = 3;
const [GAP, LABELS, HEADING] = [10, 130, 30];

/** @param {string} shapes Drawn on a picture four times the panel's size. */
async function drawn(shapes) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="260" font-family="sans-serif">${shapes}</svg>`;
  const { data, info } = await sharp(Buffer.from(svg)).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

/** The left half is stripes of one pixel. The right half is level 188, which gives off as much light. */
const stripes = await drawn(
  '<rect width="400" height="260" fill="#bcbcbc"/><rect width="200" height="260"/>' +
    Array.from({ length: 100 }, (_, n) => `<rect x="${2 * n}" width="1" height="260" fill="white"/>`).join(''),
);

const print = await drawn(
  '<rect width="400" height="260" fill="white"/>' +
    ['Dark type on a light', 'page looks thinner', 'in linear light.']
      .map((line, n) => `<text x="40" y="${90 + 48 * n}" font-size="31">${line}</text>`)
      .join(''),
);

/** Floats: a warm lamp of brightness 4 on level 141. */
const lamp = {
  width: 110,
  height: 80,
  data: Float32Array.from({ length: 4 * 110 * 80 }, (_, i) => {
    const isLamp = Math.abs(((i >> 2) % 110) - 55) < 18 && Math.abs(Math.floor(i / 440) - 40) < 10;
    return Number((isLamp ? [4, 3, 1.5, 1] : [0.266, 0.266, 0.266, 1])[i % 4]);
  }),
};

const COLUMNS = [
  { title: 'Stripes | level 188, reduced', source: stripes, degrees: 4, scale: 0.25 },
  { title: 'A lamp in floats, turned', source: lamp, degrees: 20, scale: 1 },
  { title: 'Print, reduced', source: print, degrees: -2, scale: 0.25 },
];
const LIGHTS = /** @type {const} */ (['stored', 'linear']);

const placeOf = (/** @type {number} */ column, /** @type {number} */ row) => ({
  left: LABELS + column * (ZOOM * PANEL.width + GAP),
  top: HEADING + row * (ZOOM * PANEL.height + GAP),
});

const panels = COLUMNS.flatMap(({ source, degrees, scale }, column) =>
  LIGHTS.map(async (light, row) => {
    const { data } = rotatePixels(source, degrees, { size: PANEL, scale, light });
    const encode = (/** @type {number} */ value) => 255 * (1.055 * Math.max(value, 0.0007) ** (1 / 2.4) - 0.055);
    const bytes = data instanceof Float32Array ? Uint8ClampedArray.from(data, encode) : data;
    const enlarged = sharp(bytes, { raw: { ...PANEL, channels: 4 } }).resize(ZOOM * PANEL.width, null, {
      kernel: 'nearest',
    });
    return { input: await enlarged.png().toBuffer(), ...placeOf(column, row) };
  }),
);

const { left: width, top: height } = placeOf(COLUMNS.length, LIGHTS.length);
const labels = [
  ...COLUMNS.map(({ title }, column) => `<text x="${placeOf(column, 0).left}" y="20">${title}</text>`),
  ...LIGHTS.map((light, row) => `<text x="10" y="${placeOf(0, row).top + 80}">light: '${light}'</text>`),
];
const sheet = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="15">
  <rect width="100%" height="100%" fill="#f2f2f2"/>${labels.join('')}</svg>`;
await sharp(Buffer.from(sheet))
  .composite(await Promise.all(panels))
  .png()
  .toFile('docs/light.png');
