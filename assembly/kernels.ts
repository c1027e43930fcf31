// The module that src/cpu/simd-kernels.ts loads.
export * from './byte-kernels';
export * from './line-kernels';
export * from './short-kernels';
