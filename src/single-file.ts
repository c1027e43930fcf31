// For a page with no bundler. The pool is in the same file as the root, so that both have the same `RotationError`.
export { RotationPool } from './hosts/pool.js';
export * from './index.js';
