import type { Filter } from 'shear-rotate';
import { byId, showProblem } from '../shared/site.js';

export interface Settings {
  degrees: number;
  filter: Filter;
  enabled: boolean;
}

export type Draw = (settings: Settings) => void;

/** Builds a scene on the page's canvas, and draws it now and on every change of the controls. */
export async function runExample(createScene: (canvas: HTMLCanvasElement) => Draw | Promise<Draw>): Promise<void> {
  const canvas = byId('scene', HTMLCanvasElement);
  try {
    const draw = await createScene(canvas);
    byId('controls', HTMLElement).addEventListener('input', () => update(draw));
    // Added after the engine's own listener, so that the engine has recovered first.
    canvas.addEventListener('webglcontextrestored', () => update(draw));
    update(draw);
  } catch (error) {
    showProblem(error);
  }
}

function update(draw: Draw): void {
  const degrees = byId('angle', HTMLInputElement).valueAsNumber;
  const filter = byId('filter', HTMLSelectElement).value as Filter;
  byId('degrees', HTMLOutputElement).value = `${degrees}°`;
  try {
    draw({ degrees, filter, enabled: byId('enabled', HTMLInputElement).checked });
    showProblem();
  } catch (error) {
    showProblem(error);
  }
}
