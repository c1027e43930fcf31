import type { Filter } from 'shear-rotate';
import { byId } from '../shared/site.ts';
import type { Settings } from './settings.ts';

const angle = byId('angle', HTMLInputElement);
const slider = byId('slider', HTMLInputElement);
const spin = byId('spin', HTMLInputElement);
const filter = byId('filter', HTMLSelectElement);
const size = byId('size', HTMLSelectElement);
const corners = byId('corners', HTMLSelectElement);
const flip = byId('flip', HTMLInputElement);

export function readSettings(): Settings {
  return {
    angle: angle.valueAsNumber || 0,
    spin: spin.valueAsNumber || 0,
    filter: filter.value as Filter,
    size: corners.value === 'black' ? (size.value as Settings['size']) : 'same',
    corners: corners.value as Settings['corners'],
    isFlipped: flip.checked,
  };
}

export function watchSettings(onChange: () => void): void {
  slider.addEventListener('input', () => (angle.value = slider.value));
  angle.addEventListener('input', () => (slider.value = angle.value));
  corners.addEventListener('input', () => (size.disabled = corners.value !== 'black'));
  for (const control of [angle, slider, spin, filter, size, corners, flip]) control.addEventListener('input', onChange);
}
