/** One of Node's own modules, by a way that no bundler follows. It is undefined in a browser, and before Node 20.16. */
export function nodeModule<Module>(name: string): Module | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(id: string): Module } };
  try {
    return process?.getBuiltinModule?.(`node:${name}`);
  } catch {
    // A sandbox may have a `process` whose functions only throw.
    return undefined;
  }
}
