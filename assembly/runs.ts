// As in src/plan/filters/scaled-kernel.ts and src/cpu/line-kernels.ts, which AssemblyScript cannot import.
export const RUN = 8;
export const GROUP = 4;
