import type { Point } from 'shear-rotate';
import { byId } from '../shared/site.js';

export interface Moves {
  turnBy(degrees: number): void;
  /** Takes what is under `from` to `to`, and zooms about it. Both are in CSS pixels from the stage's middle. */
  move(from: Point, to: Point, zoomFactor: number): void;
}

const MIDDLE = { x: 0, y: 0 };
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const bearing = ({ x, y }: Point, from = MIDDLE): number => (Math.atan2(y - from.y, x - from.x) * 180) / Math.PI;
const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

/** Dragging, pinching, the wheel, keys, and a line drawn along the horizon. */
export function listenForGestures({ turnBy, move }: Moves): void {
  const [stage, horizon] = [byId('stage', HTMLElement), byId('horizon', HTMLElement)];
  const levelButton = byId('level', HTMLButtonElement);
  const isLevelling = (): boolean => stage.classList.contains('levelling');
  const setLevelling = (isOn: boolean): void =>
    levelButton.setAttribute('aria-pressed', String(stage.classList.toggle('levelling', isOn)));
  levelButton.addEventListener('click', () => setLevelling(!isLevelling()));

  const pointOf = ({ x, y }: Point): Point => {
    const { left, top, width, height } = stage.getBoundingClientRect();
    return { x: x - left - width / 2, y: y - top - height / 2 };
  };

  stage.addEventListener('keydown', (event) => {
    const direction = ARROWS[event.key];
    const zoomFactor = { '+': 1.25, '=': 1.25, '-': 0.8 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(direction || zoomFactor)) return;
    event.preventDefault();
    const step = event.shiftKey ? 2 : 20;
    if (direction) move(MIDDLE, { x: step * direction.x, y: step * direction.y }, 1);
    if (zoomFactor) move(MIDDLE, MIDDLE, zoomFactor);
  });
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as small turns of the wheel with Control held.
    move(pointOf(event), pointOf(event), 2 ** (-pixels / (event.ctrlKey ? 100 : 400)));
  };
  stage.addEventListener('wheel', onWheel, { passive: false });

  const pointers = new Map<number, PointerEvent>();
  stage.addEventListener('pointerdown', (event) => {
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  stage.addEventListener('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    if (isLevelling()) {
      horizon.style.cssText = `left: ${last.x}px; top: ${last.y}px; width: ${distance(event, last)}px; rotate: ${bearing(event, last)}deg`;
      horizon.hidden = false;
      return;
    }
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other)
      move(
        pointOf(between(last, other)),
        pointOf(between(event, other)),
        Math.max(distance(event, other), 1) / Math.max(distance(last, other), 1),
      );
    else if (event.shiftKey) turnBy(bearing(pointOf(event)) - bearing(pointOf(last)));
    else move(pointOf(last), pointOf(event), 1);
  });
  stage.addEventListener('pointerup', (event) => {
    const first = pointers.get(event.pointerId);
    if (!first || horizon.hidden) return;
    // A horizon is the same line drawn from either end.
    turnBy(90 - ((bearing(event, first) + 270) % 180));
    setLevelling(false);
  });
  stage.addEventListener('lostpointercapture', (event) => {
    pointers.delete(event.pointerId);
    horizon.hidden = true;
  });
}
