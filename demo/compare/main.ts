import { canvasOf, drawn, figure, pixelsOf } from '../samples/canvas.js';
import { halftone, zonePlate } from '../samples/patterns.js';
import { offerSamples, SAMPLES } from '../samples/samples.js';
import { byId, showProblem } from '../shared/site.js';
import { photograph } from './camera.js';
import { canvas2d, countLost, ours } from './measures.js';
import { psnr } from './psnr.js';
import { measureDetail, measureMoire, scaledTurn, SIDE, type Turn } from './scaled.js';

const menu = byId('sample', HTMLSelectElement);
const scaleMenu = byId('scale', HTMLSelectElement);

function centredSquare(canvas: HTMLCanvasElement, side: number): HTMLCanvasElement {
  return drawn(side, side, (context) =>
    context.drawImage(canvas, (side - canvas.width) / 2, (side - canvas.height) / 2),
  );
}

async function compareTurns(sample: HTMLCanvasElement, name: string): Promise<void> {
  const original = pixelsOf(centredSquare(sample, sample.height));
  // Only the middle is shown: a square loses its corners on the way round.
  const middle = (image: ImageData): HTMLCanvasElement =>
    centredSquare(canvasOf(image), 2 * Math.round(0.33 * image.width));
  const fullCircle = async (title: string, turn: Turn): Promise<HTMLElement> => {
    let image = original;
    for (let step = 0; step < 15; step++) image = await turn(image, 24, { size: 'same' });
    const decibels = psnr(image, (index) => original.data[index]!);
    return figure(middle(image), `${title}\n${decibels.toFixed(1)} dB`);
  };

  const figures = byId('turns', HTMLElement);
  const first = figure(middle(original), 'Original');
  figures.replaceChildren(
    first,
    ...[0, 1].map(() =>
      figure(
        drawn(1, 1, () => {}),
        'Turning…',
      ),
    ),
  );
  const results = [await fullCircle('shear-rotate, sinc', ours('sinc')), await fullCircle('Canvas 2D', canvas2d(true))];
  if (menu.value === name) figures.replaceChildren(first, ...results);
}

async function compareScaled(): Promise<void> {
  const scale = Number(scaleMenu.value);
  const rings = zonePlate(1, (0.7 * SIDE) / scale);
  const reduced = async (title: string, turn: Turn): Promise<HTMLElement> => {
    const [detail, moire] = [await measureDetail(turn, scale), await measureMoire(turn, scale)];
    const caption = `${title}\ndetail ${detail.toFixed(1)} dB, moiré ${moire.toFixed(1)} dB`;
    return figure(canvasOf(await scaledTurn(turn, scale, rings)), caption);
  };
  const results = [
    await reduced('shear-rotate, lanczos', ours('lanczos')),
    await reduced('shear-rotate, sinc', ours('sinc')),
    await reduced('Canvas 2D', canvas2d(true)),
  ];
  if (Number(scaleMenu.value) === scale) byId('scaled', HTMLElement).replaceChildren(...results);
}

async function compareHalftone(): Promise<void> {
  // A whole pitch would shade in visible bands.
  const dots = halftone(9.37);
  const [scan, truth] = [photograph(dots, 200, 0), photograph(dots, 200, 45)];
  const middle = (image: ImageData): HTMLCanvasElement => centredSquare(canvasOf(image), 136);
  const turned = async (title: string, turn: Turn): Promise<HTMLElement> => {
    const image = await turn(scan, 45, { size: 'same' });
    return figure(middle(image), `${title}\n${psnr(image, (index) => truth.data[index]!).toFixed(1)} dB`);
  };
  byId('halftone', HTMLElement).replaceChildren(
    figure(middle(truth), 'Scanned at 45°'),
    await turned('shear-rotate, finest', ours('finest')),
    await turned('shear-rotate, lanczos', ours('lanczos')),
    await turned('Canvas 2D', canvas2d(true)),
  );
}

async function compareSprite(): Promise<void> {
  const sprite = SAMPLES.Sprite();
  const { width, height } = sprite;
  const thereAndBack = async (title: string, turn: Turn): Promise<HTMLElement> => {
    const back = await turn(await turn(pixelsOf(sprite), 30, {}), -30, { size: { width, height } });
    return figure(canvasOf(back), `${title}\n${await countLost(turn, width, 30)} of ${width * height} pixels lost`);
  };
  const results = [
    await thereAndBack('shear-rotate, nearest', ours('nearest')),
    await thereAndBack('Canvas 2D', canvas2d(false)),
  ];
  byId('sprite', HTMLElement).replaceChildren(figure(sprite, 'Original'), ...results);
}

offerSamples(menu, (sample, name) => compareTurns(sample, name).catch(showProblem));
scaleMenu.addEventListener('change', () => compareScaled().catch(showProblem));
compareScaled().catch(showProblem);
compareHalftone().catch(showProblem);
compareSprite().catch(showProblem);
