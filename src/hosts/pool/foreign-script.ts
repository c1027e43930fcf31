// A browser starts a worker only from the page's own origin. But that worker may import a script from any other, such as a CDN.

type WorkerArguments = ConstructorParameters<typeof Worker>;

/** By the script that each imports. They are never revoked, as a pool starts workers for as long as the page lives. */
const importers = new Map<string, string>();

/** `construct` calls `new Worker`. If its script is on another origin, the worker starts from a `blob:` that imports it. */
export function fromAnyOrigin(construct: () => Worker): Worker {
  const [script, options] = argumentsOf(construct) ?? [];
  if (!(script instanceof URL && isForeign(script))) return construct();
  const { href } = script;
  // webpack turns a module worker into a classic one.
  const code =
    options?.type === 'module' ? `import ${JSON.stringify(href)};` : `importScripts(${JSON.stringify(href)});`;
  if (!importers.has(href)) importers.set(href, URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
  return new Worker(importers.get(href)!, options);
}

/** Deno has no origin, and takes a script from anywhere. */
function isForeign({ protocol, origin }: URL): boolean {
  return /^https?:$/.test(protocol) && typeof globalThis.origin === 'string' && origin !== globalThis.origin;
}

/**
 * A bundler writes the script's URL into that call and nowhere else, and Firefox refuses it only later. So the call is made
 * once on a stand-in.
 */
function argumentsOf(construct: () => Worker): WorkerArguments | undefined {
  const real = Worker;
  let given: WorkerArguments | undefined;
  function StandIn(...all: WorkerArguments): void {
    given = all;
  }
  try {
    if (Reflect.set(globalThis, 'Worker', StandIn) && Worker !== real) construct();
  } finally {
    Reflect.set(globalThis, 'Worker', real);
  }
  return given;
}
