import { RotationPool } from 'shear-rotate/pool';

/** Gives a function that makes pools on workers from `create`. Each pool lists them in `started`. Set `failsOnce` to stop the next. */
export const poolsOf = (create) => (options) => {
  function createWorker() {
    if (!pool.failsOnce) return pool.started[pool.started.push(create()) - 1];
    pool.failsOnce = false;
    throw new Error('offline');
  }
  const pool = Object.assign(new RotationPool({ createWorker, ...options }), { started: [] });
  return pool;
};
