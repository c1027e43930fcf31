import { byId } from '../shared/site.js';

const toDegrees = (x: number, y: number): number => (Math.atan2(y, x) * 180) / Math.PI;

/** Turning by drag, by arrow keys, and by a line drawn along the horizon. */
export function listenForTurns(turnBy: (degrees: number) => void): void {
  const [stage, view, horizon] = [byId('stage', HTMLElement), byId('view', HTMLElement), byId('horizon', HTMLElement)];
  const levelButton = byId('level', HTMLButtonElement);
  const setLevelling = (isOn: boolean): void =>
    void (levelButton.ariaPressed = String(stage.classList.toggle('levelling', isOn)));
  const isLevelling = (): boolean => levelButton.ariaPressed === 'true';
  levelButton.addEventListener('click', () => setLevelling(!isLevelling()));

  stage.addEventListener('keydown', (event) => {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    turnBy(direction * (event.shiftKey ? 0.1 : 1));
  });

  const bearing = ({ x, y }: PointerEvent): number => {
    const { left, top, width, height } = stage.getBoundingClientRect();
    return toDegrees(x - left - width / 2, y - top - height / 2);
  };
  let from: PointerEvent | undefined;
  view.addEventListener('pointerdown', (event) => {
    view.setPointerCapture(event.pointerId);
    from = event;
  });
  view.addEventListener('pointermove', (event) => {
    if (!from) return;
    if (isLevelling()) {
      const [x, y] = [event.x - from.x, event.y - from.y];
      horizon.style.cssText = `left: ${from.x}px; top: ${from.y}px; width: ${Math.hypot(x, y)}px; rotate: ${toDegrees(x, y)}deg`;
      horizon.hidden = false;
    } else {
      turnBy(bearing(event) - bearing(from));
      from = event;
    }
  });
  view.addEventListener('pointerup', (event) => {
    if (!from || horizon.hidden) return;
    // A horizon is the same line drawn from either end.
    turnBy(90 - ((toDegrees(event.x - from.x, event.y - from.y) + 270) % 180));
    setLevelling(false);
  });
  view.addEventListener('lostpointercapture', () => {
    from = undefined;
    horizon.hidden = true;
  });
}
