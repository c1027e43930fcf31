import { planRotation, type Filter, type RotateOptions, type Size } from 'shear-rotate';

export interface Settings {
  angle: number;
  /** Degrees a second. */
  spin: number;
  filter: Filter;
  size: 'same' | 'expand' | 'crop';
  corners: 'black' | 'zoom' | 'mirror';
  isFlipped: boolean;
}

/** A flip comes before the turn, so a flipped video turns the other way to stay level. */
export function angleAt({ angle, spin, isFlipped }: Settings, seconds: number): number {
  return (isFlipped ? -1 : 1) * (angle + spin * seconds);
}

/** Options that suit an encoder: opaque, and of one even size for every angle that the video passes through. */
export function optionsFor(source: Size, settings: Settings): RotateOptions & { size: Size } {
  const { angle, spin, filter, size, corners, isFlipped } = settings;
  // Sizes repeat after a half turn.
  const angles = spin === 0 ? [angle] : Array.from({ length: 180 }, (_, degrees) => degrees);
  const plans = angles.map((degrees) => planRotation(source, degrees, { filter, size }));
  const side = (name: keyof Size): number => {
    const halves = plans.map((plan) => plan[name] / 2);
    return 2 * (size === 'expand' ? Math.ceil(Math.max(...halves)) : Math.floor(Math.min(...halves)) || 1);
  };
  return {
    filter,
    ...(corners === 'mirror' ? { edges: 'mirror' } : { background: 'black' }),
    size: { width: side('width'), height: side('height') },
    scale: corners === 'zoom' ? 'cover' : undefined,
    flip: isFlipped ? 'horizontal' : undefined,
  };
}
