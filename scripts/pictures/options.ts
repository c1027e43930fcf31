// The interface page's picture: one scene under each of the options that frame it.
import { rotatePixels, type RotateOptions } from 'shear-rotate';
import { canvasOf, pixelsOf } from '../../demo/samples/canvas.js';
import { SAMPLES } from '../../demo/samples/samples.js';
import { sheetOf, type Panel } from './sheet.js';

const DEGREES = 12;
const SQUARE = { width: 90, height: 90 };

const FRAMINGS: RotateOptions[] = [
  { size: 'expand' },
  { size: 'same' },
  { size: 'crop' },
  { scale: 0.5 },
  { size: 'same', scale: 'contain' },
  { size: 'same', scale: 'cover' },
  { within: { width: 140 } },
  { size: SQUARE, scale: 'cover' },
  { size: SQUARE, scale: 'cover', focus: { x: 0, y: 60 } },
  { edges: 'mirror' },
  { edges: 'clamp' },
];

/** As the option is written in code. */
function asCode([name, value]: [string, unknown]): string {
  const json = JSON.stringify(value).replace(/"(\w+)":/g, ' $1: ');
  return `${name}: ${json.replaceAll('"', "'").replace('}', ' }')}`;
}

export function draw(): HTMLCanvasElement {
  const source = rotatePixels(pixelsOf(SAMPLES.Scene()), 0, { scale: 0.25 });
  const panels = FRAMINGS.map((options): Panel => {
    const background = options.edges ? undefined : '#b8bcc4';
    const canvas = canvasOf(rotatePixels(source, DEGREES, { ...options, background }));
    return { canvas, caption: Object.entries(options).map(asCode) };
  });
  const first = {
    canvas: canvasOf(source),
    caption: ['The source, 180×120.', `The others are turned by ${DEGREES}°.`],
  };
  return sheetOf([first, ...panels], { width: 250, height: 158 }, 3, '13px monospace');
}
