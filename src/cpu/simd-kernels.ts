import hex from '../../assembly/kernels.ts?hex';
import type { ByteKernels } from './byte-kernels.js';
import type { LineKernels, Workspace } from './line-kernels.js';
import { plainWorkspace } from './plain-kernels.js';
import { loadWasm } from './wasm.js';

let simd: Workspace | null | undefined;

/** Returns null where WebAssembly cannot be had. */
export function simdWorkspace(): Workspace | null {
  if (simd !== undefined) return simd;
  const wasm = loadWasm<LineKernels & ByteKernels>(hex);
  return (simd = wasm && {
    reserve: (bytes) => ({ memory: wasm.reserve(bytes), kernels: wasm.kernels, byteKernels: wasm.kernels }),
  });
}

export function fastestWorkspace(): Workspace {
  return simdWorkspace() ?? plainWorkspace();
}
