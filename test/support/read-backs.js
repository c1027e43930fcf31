// Counts what comes back from the GPU, in a page or in a worker.

/** About what it takes to wait for a GPU. */
const WAIT_MS = 0.25;

/** The library tries a crop of this side, to find out where a bitmap lies. */
const PROBE_SIDE = 256;

const areaOf = (picture) =>
  (picture.displayWidth ?? picture.videoWidth ?? picture.width) *
  (picture.displayHeight ?? picture.videoHeight ?? picture.height);

/**
 * Makes any browser behave as Chromium does with a GPU: a video, a default canvas and a bitmap of either lie there, and all of one comes
 * back each time that it is drawn onto a canvas in memory. `onRead` is given its pixels.
 */
export function watchReadBacks(onRead) {
  const [onGpu, inMemory] = [new WeakSet(), new WeakSet()];
  const liesOnGpu = (picture) =>
    onGpu.has(picture) || (/Canvas|Video/.test(picture[Symbol.toStringTag]) && !inMemory.has(picture));
  function read(picture) {
    if (areaOf(picture) > PROBE_SIDE ** 2) onRead(areaOf(picture));
    for (const end = performance.now() + WAIT_MS; performance.now() < end;);
  }

  const originals = [];
  function wrap(owner, name, around) {
    const real = owner[name];
    originals.push([owner, name, real]);
    owner[name] = function (...args) {
      return around(() => real.apply(this, args), args, this);
    };
  }
  for (const canvas of [globalThis.HTMLCanvasElement, OffscreenCanvas].filter(Boolean))
    wrap(canvas.prototype, 'getContext', (real, [, settings], self) => {
      if (settings?.willReadFrequently) inMemory.add(self);
      return real();
    });
  for (const context of [globalThis.CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D].filter(Boolean))
    wrap(context.prototype, 'drawImage', (real, [picture], { canvas }) => {
      if (inMemory.has(canvas) && liesOnGpu(picture)) read(picture);
      return real();
    });
  wrap(globalThis, 'createImageBitmap', async (real, [picture, options]) => {
    const isThere = liesOnGpu(picture);
    const bitmap = await real();
    if (isThere && options?.premultiplyAlpha === 'none') read(bitmap);
    else if (isThere) onGpu.add(bitmap);
    return bitmap;
  });
  wrap(globalThis, 'structuredClone', (real, [picture]) => (onGpu.has(picture) && read(picture), real()));
  return { onGpu, stop: () => originals.forEach(([owner, name, real]) => (owner[name] = real)) };
}
