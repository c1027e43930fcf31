import hex from '../../assembly/kernels.ts?hex';
import type { ByteKernels } from './byte-kernels.js';
import type { LineKernels, Workspace } from './line-kernels.js';
import { plainWorkspace } from './plain-kernels.js';

const PAGE_BYTES = 65_536;

let simd: Workspace | null | undefined;

/** Returns null without WebAssembly SIMD, or when a content security policy blocks it. */
export function simdWorkspace(): Workspace | null {
  if (simd !== undefined) return simd;
  try {
    const module = new WebAssembly.Module(Uint8Array.from(hex.match(/../g)!, (byte) => parseInt(byte, 16)));
    const { memory, ...kernels } = new WebAssembly.Instance(module).exports as unknown as LineKernels &
      ByteKernels & {
        memory: WebAssembly.Memory;
      };
    simd = {
      reserve(bytes) {
        const lacking = bytes - memory.buffer.byteLength;
        if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
        return { memory: memory.buffer, kernels, byteKernels: kernels };
      },
    };
  } catch {
    simd = null;
  }
  return simd;
}

export function fastestWorkspace(): Workspace {
  return simdWorkspace() ?? plainWorkspace();
}
