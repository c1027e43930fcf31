import { byId } from '../shared/site.js';

/** How long the grid stays after the picture has stopped turning. */
const GRID_MS = 900;

/** Into ±180°, without the noise of adding decimals. */
function wrapped(degrees: number): number {
  return Number((degrees - 360 * Math.round(degrees / 360.001)).toFixed(6));
}

/** The angle, and its controls: buttons for quarter turns, a slider for the rest, and a field for the sum. */
export class AngleControls {
  degrees = 0;
  /** Kept apart, so that the slider does not jump to its other end at 45°. */
  #quarters = 0;
  #gridTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #slider = byId('angle', HTMLInputElement);
  readonly #field = byId('degrees', HTMLInputElement);
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#slider.addEventListener('input', () => this.tiltTo(this.#slider.valueAsNumber));
    this.#field.addEventListener('input', () => this.turnTo(this.#field.valueAsNumber, true));
    byId('left', HTMLButtonElement).addEventListener('click', () => this.#turnByQuarters(-1));
    byId('right', HTMLButtonElement).addEventListener('click', () => this.#turnByQuarters(1));
  }

  /** As `set`, and shows the grid for a moment. */
  turnTo(degrees: number, isTyped = false): void {
    const { classList } = byId('crop', HTMLElement);
    classList.add('turning');
    clearTimeout(this.#gridTimer);
    this.#gridTimer = setTimeout(() => classList.remove('turning'), GRID_MS);
    this.set(degrees, isTyped);
  }

  /** A number that `isTyped` is left as it stands in the field, as it may be half typed. */
  set(degrees: number, isTyped = false): void {
    if (!Number.isFinite(degrees)) return;
    this.degrees = wrapped(degrees);
    if (Math.abs(this.#tilt()) > 45) this.#quarters = Math.round(this.degrees / 90);
    this.#slider.valueAsNumber = this.#tilt();
    if (!isTyped) this.#field.value = String(Number(this.degrees.toFixed(2)));
    this.#onChange();
  }

  /** Keeps the quarter turns, and sets the rest. */
  tiltTo(degrees: number): void {
    this.turnTo(90 * this.#quarters + degrees);
  }

  #turnByQuarters(quarters: number): void {
    this.#quarters += quarters;
    this.set(this.degrees + 90 * quarters);
  }

  #tilt(): number {
    return wrapped(this.degrees - 90 * this.#quarters);
  }
}
