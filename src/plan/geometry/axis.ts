export type Axis = 'x' | 'y';

export function across(axis: Axis): Axis {
  return axis === 'x' ? 'y' : 'x';
}

/** The side of a size that runs along each axis. */
export const SIDES = { x: 'width', y: 'height' } as const;

/** A point, from what it is along either axis. */
export function byAxis(valueAlong: (axis: Axis) => number): Record<Axis, number> {
  return { x: valueAlong('x'), y: valueAlong('y') };
}
