import type { Filter, RotateOptions } from '../../types.js';

export type Light = NonNullable<RotateOptions['light']>;

/** The options that say how pixels are mixed. */
export interface Filtering {
  filter: Filter;
  light: Light;
}
