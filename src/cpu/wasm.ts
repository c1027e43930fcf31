const PAGE_BYTES = 65_536;

/** A compiled module of `assembly/`. */
export interface Wasm<Kernels> {
  kernels: Kernels;
  /** Its memory, with at least this many bytes. */
  reserve(bytes: number): ArrayBuffer;
}

/** Returns null without WebAssembly SIMD, or when a content security policy blocks it. */
export function loadWasm<Kernels>(hex: string): Wasm<Kernels> | null {
  try {
    const module = new WebAssembly.Module(Uint8Array.from(hex.match(/../g)!, (byte) => parseInt(byte, 16)));
    const { exports } = new WebAssembly.Instance(module);
    const memory = exports.memory as WebAssembly.Memory;
    return {
      kernels: { ...exports } as Kernels,
      reserve(bytes) {
        const lacking = bytes - memory.buffer.byteLength;
        if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
        return memory.buffer;
      },
    };
  } catch {
    return null;
  }
}
