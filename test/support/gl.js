import { rotate, RotationPass, Rotator } from 'shear-rotate';
import { onTestFinished, vi } from 'vitest';
import { flipped } from './pictures.js';

const { prototype } = WebGL2RenderingContext;
const KINDS = ['Buffer', 'Framebuffer', 'Program', 'Sampler', 'Shader', 'Texture', 'VertexArray'];

export function createContext(attributes) {
  const gl = document.createElement('canvas').getContext('webgl2', attributes);
  const loser = gl.getExtension('WEBGL_lose_context');
  onTestFinished(() => gl.isContextLost() || loser.loseContext());
  return gl;
}

export function createRotator(canvas) {
  const rotator = new Rotator(canvas);
  onTestFinished(() => rotator.dispose());
  return rotator;
}

/** Passes on a context share their engine, so one that outlived its test would hand its programs and scratch to the next. */
export function createPass(gl, options) {
  const pass = new RotationPass(gl, options);
  onTestFinished(() => pass.dispose());
  return pass;
}

const idleContexts = {};

/**
 * A canvas that earlier tests of this kind may have used. A software renderer compiles every shader again for a new context,
 * which takes far longer than most tests do. A test of how a context starts, or of the state that it is left in, makes its own.
 */
export function borrowCanvas(kind) {
  // A browser with too many contexts drops the one that has been idle for longest. Clearing counts as a use.
  const idle = (idleContexts[kind] = (idleContexts[kind] ?? []).filter((gl) => !gl.isContextLost()));
  const used = idle.pop();
  used?.bindFramebuffer(used.FRAMEBUFFER, null);
  used?.clear(used.COLOR_BUFFER_BIT);
  const canvas = used?.canvas ?? document.createElement('canvas');
  onTestFinished(() => {
    const gl = canvas.getContext('webgl2');
    const isSpiedOn = Object.getOwnPropertyNames(gl).length > 0;
    if (!isSpiedOn && !gl.isContextLost() && gl.getError() === gl.NO_ERROR) idleContexts[kind].push(gl);
    else gl.getExtension('WEBGL_lose_context')?.loseContext();
  });
  return canvas;
}

export const borrowContext = () => borrowCanvas('plain').getContext('webgl2');

export const borrowRotator = () => createRotator(borrowCanvas('Rotator'));

/** Watches a method on every context until the test ends. Calls still reach the real GL. */
export function watch(method) {
  const spy = vi.spyOn(prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Returns a function that counts the GL objects made since now and not yet deleted. */
export function watchLiveObjects() {
  const spies = KINDS.map((kind) => [watch(`create${kind}`), watch(`delete${kind}`)]);
  return () =>
    spies.flatMap(([create, remove]) => {
      const deleted = new Set(remove.mock.calls.flat());
      return create.mock.results.filter(({ value }) => !deleted.has(value));
    }).length;
}

/** The names of the GL methods that `work` calls. */
export function callsOf(gl, work) {
  const calls = [];
  const names = Object.keys(prototype).filter((name) => typeof gl[name] === 'function');
  for (const name of names) gl[name] = (...args) => (calls.push(name), prototype[name].apply(gl, args));
  work();
  for (const name of names) delete gl[name];
  return calls;
}

export const isQuery = (name) => /^(get|is|check|read|finish|clientWait)/.test(name);

export const isCostly = (name) => /^(create|compile|link|texImage|texStorage|renderbufferStorage)/.test(name);

export function upload(gl, { width, height, data }, internalFormat = gl.RGBA8) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  const type = [gl.RGBA8, gl.SRGB8_ALPHA8].includes(internalFormat) ? gl.UNSIGNED_BYTE : gl.FLOAT;
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, width, height, 0, gl.RGBA, type, data);
  return { texture, width, height };
}

export function framebufferOf(gl, { texture }) {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  return framebuffer;
}

export function download(gl, source) {
  const { width, height, format = 'rgba8' } = source;
  const data = new (format.endsWith('8') ? Uint8Array : Float32Array)(4 * width * height);
  const framebuffer = framebufferOf(gl, source);
  gl.readPixels(0, 0, width, height, gl.RGBA, format.endsWith('8') ? gl.UNSIGNED_BYTE : gl.FLOAT, data);
  gl.deleteFramebuffer(framebuffer);
  return { width, height, data };
}

/** Loses the context, and returns a function that restores it. */
export async function loseContext(gl) {
  const loser = gl.getExtension('WEBGL_lose_context');
  const next = (type) =>
    new Promise((resolve) => gl.canvas.addEventListener(type, () => setTimeout(resolve), { once: true }));
  const lost = next('webglcontextlost');
  loser.loseContext();
  await lost;
  return () => {
    loser.restoreContext();
    return next('webglcontextrestored');
  };
}

/** Makes a context report this limit on a texture's side from now on. */
export function limitTextures(gl, side) {
  const getParameter = gl.getParameter.bind(gl);
  vi.spyOn(gl, 'getParameter').mockImplementation((name) => (name === gl.MAX_TEXTURE_SIZE ? side : getParameter(name)));
}

/** Makes a context take only 256 bits from a fragment. Returns a function that gives the last scratch's format. */
export function refuseWideScratch(gl) {
  const allocations = watch('texStorage3D');
  const lastFormat = () => allocations.mock.lastCall?.[2];
  const check = gl.checkFramebufferStatus.bind(gl);
  vi.spyOn(gl, 'checkFramebufferStatus').mockImplementation((target) =>
    lastFormat() === gl.RGBA32I ? gl.FRAMEBUFFER_UNSUPPORTED : check(target),
  );
  return lastFormat;
}

/** Puts `replacement(real, ...args)` in place of a method until the test ends. `real` is bound, and still reaches the browser. */
export function tamper(method, replacement, owner = prototype) {
  const real = owner[method];
  const spy = vi.spyOn(owner, method).mockImplementation(function (...args) {
    return replacement.call(this, real.bind(this), ...args);
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Jobs share a context. This loses it now and after the test, so that a new one is tried, and what it learns is forgotten. */
export async function useNewJobContext() {
  const lose = async () => {
    const fences = vi.spyOn(prototype, 'flush');
    await rotate({ width: 1, height: 1, data: new Uint8Array(4) }, 0, { backend: 'webgl' }).catch(() => {});
    fences.mock.contexts.at(-1)?.getExtension('WEBGL_lose_context')?.loseContext();
    fences.mockRestore();
  };
  await lose();
  onTestFinished(lose);
}

/** Takes globals and methods away until the test ends. */
export function remove(owner, ...names) {
  for (const name of names) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    delete owner[name];
    if (descriptor) onTestFinished(() => void Object.defineProperty(owner, name, descriptor));
  }
}

/** The canvas's own bytes, top row first. */
export function readCanvas(gl) {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const data = new Uint8Array(4 * width * height);
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
  return flipped({ width, height, data });
}

/** Returns a function that gives what has been logged as a warning or an error since now. */
export function watchComplaints() {
  const spies = ['warn', 'error', 'groupCollapsed'].map((method) => vi.spyOn(console, method));
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  return () => spies.flatMap((spy) => spy.mock.calls.map(String));
}
