import { canvasOf, drawn } from './canvas.js';
import { squareOf, zonePlate } from './patterns.js';

const [WIDTH, HEIGHT] = [720, 480];
const WATERLINE = 340;

/** A harbour at dusk: lit windows, cables and ripples are the detail that a soft filter loses. */
function scene(context: CanvasRenderingContext2D): void {
  let seed = 7;
  const random = (): number => (seed = (seed * 16_807) % 2_147_483_647) / 2_147_483_647;
  const box = (color: string | CanvasGradient, x: number, y: number, width: number, height: number): void => {
    context.fillStyle = color;
    context.fillRect(Math.round(x), Math.round(y), width, height);
  };

  const sky = context.createLinearGradient(0, 0, 0, WATERLINE);
  ['#1c2f66', '#8a5a94', '#ffb273'].forEach((color, index) => sky.addColorStop(index / 2, color));
  box(sky, 0, 0, WIDTH, WATERLINE);
  for (let star = 0; star < 90; star++) box('#fffa', random() * WIDTH, random() * 110, 2, 2);
  for (let left = 0; left < WIDTH;) {
    const [width, top] = [28 + 7 * Math.floor(random() * 5), 120 + Math.floor(random() * 150)];
    box(`hsl(228 35% ${12 + random() * 12}%)`, left, top, width + 4, WATERLINE - top);
    for (let y = top + 6; y < WATERLINE - 6; y += 8) {
      for (let x = left + 4; x < left + width; x += 7) box(random() < 0.55 ? '#ffd98a' : '#39446b', x, y, 3, 4);
    }
    left += width + 7;
  }
  box('#14244a', 0, WATERLINE, WIDTH, HEIGHT - WATERLINE);
  for (let ripple = 0; ripple < 1300; ripple++) {
    box(
      random() < 0.4 ? '#ffc98a99' : '#5d7fc488',
      random() * WIDTH,
      WATERLINE + random() ** 2 * 140,
      4 + random() * 16,
      1,
    );
  }
  context.strokeStyle = '#fff4e4';
  for (let foot = 130; foot < 600; foot += 27) {
    context.moveTo(360, 110 + 90 * (1 - Math.abs(foot - 360) / 240));
    context.lineTo(foot, 322);
  }
  context.stroke();
  box('#e8593a', 356, 100, 8, 250);
  box('#e8593a', 0, 322, WIDTH, 6);
}

const WORDS =
  'Slide every row, then every column, then every row again, and the page has turned with no letter lost.'.split(' ');

function wordsOf(line: number, count: number): string {
  return Array.from({ length: count }, (_, n) => WORDS[(3 * line + n) % WORDS.length]).join(' ');
}

function text(context: CanvasRenderingContext2D): void {
  context.fillStyle = '#fdfbf5';
  context.fillRect(0, 0, WIDTH, HEIGHT);
  context.fillStyle = '#1c1e22';
  for (
    let y = 44, size = 26, line = 0;
    y < HEIGHT - 16;
    y += Math.round(1.5 * size), size = Math.max(11, size - 2), line++
  ) {
    context.font = `${size}px Georgia, serif`;
    context.fillText(wordsOf(line, Math.floor(220 / size)), 30, y, WIDTH - 60);
  }
}

/** The left half of a robot. */
const ROBOT = [
  '.......r',
  '.......k',
  '..kkkkkk',
  '..kbbbbb',
  '.rkbwwbb',
  '.rkbwkbb',
  '..kbbbbb',
  '..kbwkwk',
  '..kkkkkk',
  'kk.kgggg',
  'kgkkgrgw',
  'kk.kgggg',
  '...kkkkk',
  '...kbk..',
  '..kkkk..',
];
const PALETTE: Record<string, string> = { k: '#22263a', b: '#6ec1e4', w: '#fff', r: '#e8593a', g: '#f2c14e' };

function sprite(context: CanvasRenderingContext2D): void {
  ROBOT.forEach((half, y) => {
    [...half, ...[...half].reverse()].forEach((key, x) => {
      context.fillStyle = PALETTE[key] ?? 'transparent';
      context.fillRect(2 * x, 2 * y + 1, 2, 2);
    });
  });
}

/** `density` is pixels for each unit that `draw` works in. */
function page(draw: (context: CanvasRenderingContext2D) => void, density: number): HTMLCanvasElement {
  return drawn(density * WIDTH, density * HEIGHT, (context) => {
    context.scale(density, density);
    draw(context);
  });
}

export const SAMPLES = {
  Scene: (density = 1) => page(scene, density),
  Text: (density = 1) => page(text, density),
  'Zone plate': () => canvasOf(squareOf(HEIGHT, zonePlate(0.7, HEIGHT / 2))),
  Sprite: () => drawn(32, 32, sprite),
};

/** Drawn at an angle, and a little larger so that it still fills the page. */
function crooked(draw: (context: CanvasRenderingContext2D) => void, degrees: number): HTMLCanvasElement {
  return page((context) => {
    context.translate(WIDTH / 2, HEIGHT / 2);
    context.rotate((degrees * Math.PI) / 180);
    context.scale(1 + Math.abs(degrees) / 36, 1 + Math.abs(degrees) / 36);
    context.translate(-WIDTH / 2, -HEIGHT / 2);
    draw(context);
  }, 1.5);
}

/** A sheet that went into the scanner askew. */
function tiltedPage(): HTMLCanvasElement {
  return drawn(1240, 1754, (context) => {
    context.fillStyle = '#fdfbf5';
    context.fillRect(0, 0, 1240, 1754);
    context.rotate((2.6 * Math.PI) / 180);
    context.fillStyle = '#1c1e22';
    context.font = '24px Georgia, serif';
    for (let line = 0; line < 40; line++)
      if (line % 9 !== 8) context.fillText(wordsOf(line, 16), 170, 130 + 36 * line, 980);
  });
}

/** For the editor, whose pictures should need straightening. */
export const CROOKED_SAMPLES = {
  ...SAMPLES,
  Scene: () => crooked(scene, 4),
  Text: () => crooked(text, -1.5),
  'Tilted page': tiltedPage,
};

/** Fills a menu with the samples, and calls `show` with the first and with each one chosen. */
export function offerSamples(
  menu: HTMLSelectElement,
  show: (sample: HTMLCanvasElement, name: string) => void,
  samples: Record<string, () => HTMLCanvasElement> = SAMPLES,
): void {
  menu.append(...Object.keys(samples).map((name) => new Option(name)));
  const choose = (): void => show(samples[menu.value]!(), menu.value);
  menu.addEventListener('change', choose);
  choose();
}
