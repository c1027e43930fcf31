import { RotationPool } from 'shear-rotate/pool';

/** Gives a function that makes pools on workers from `create`. Each pool lists them in `started`. */
export const poolsOf = (create) => (options) => {
  const started = [];
  const createWorker = () => started[started.push(create()) - 1];
  return Object.assign(new RotationPool({ createWorker, ...options }), { started });
};
