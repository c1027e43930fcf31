import type { Context2d } from '../platform/canvas.js';
import { is } from '../platform/class-of.js';

type DrawImage = (this: Context2d, ...args: unknown[]) => void;

type Redirect = (...args: unknown[]) => void;

interface Attachment {
  /** The `drawImage` that the context had before: the browser's, or another library's wrapper of it. */
  original: DrawImage;
  /** One for each call of `add` that has not been undone. The latest is in force. */
  redirects: Set<{ redirect: Redirect }>;
  remove(): void;
}

/** For each function of ours that is detached, the property that it replaced. Drawers may be detached from one context in any order. */
const detached = /* @__PURE__ */ new WeakMap<object, PropertyDescriptor | undefined>();

/** Redirects the `drawImage` of single contexts. It keeps none of them alive. */
export class Attachments {
  readonly #byContext = new WeakMap<Context2d, Attachment>();
  readonly #contexts = new Set<WeakRef<Context2d>>();
  readonly #natives = [globalThis.CanvasRenderingContext2D, globalThis.OffscreenCanvasRenderingContext2D].map(
    (owner) => owner?.prototype.drawImage,
  );

  /** The method that a context has when it is not attached. */
  originalOf(context: Context2d): DrawImage {
    return this.#byContext.get(context)?.original ?? (context.drawImage as DrawImage);
  }

  /** The browser's own method, whatever an app has put in its place since this object was made. */
  nativeOf(context: Context2d): DrawImage {
    return this.#natives[is(context.canvas, 'OffscreenCanvas') ? 1 : 0] as DrawImage;
  }

  /** Attachments to one context nest: the latest is in force, and the context is restored when the last is undone. */
  add(context: Context2d, redirect: Redirect): () => void {
    const { redirects, remove } = this.#byContext.get(context) ?? this.#install(context);
    const entry = { redirect };
    redirects.add(entry);
    return () => {
      if (redirects.delete(entry) && redirects.size === 0) remove();
    };
  }

  dispose(): void {
    for (const reference of this.#contexts) {
      const context = reference.deref();
      if (context) this.#byContext.get(context)?.remove();
    }
  }

  #install(context: Context2d): Attachment {
    const ownProperty = Object.getOwnPropertyDescriptor(context, 'drawImage');
    const original = context.drawImage as DrawImage;
    const reference = new WeakRef(context);
    const isAttached = (): boolean => this.#byContext.get(context) === attachment;
    // Someone may have wrapped or kept this function, and call it after it is detached.
    const drawImage = (...args: unknown[]): void =>
      isAttached() ? [...attachment.redirects].pop()!.redirect(...args) : original.apply(context, args);
    const remove = (): void => {
      if (!isAttached()) return;
      this.#byContext.delete(context);
      this.#contexts.delete(reference);
      detached.set(drawImage, ownProperty);
      while (Object.getOwnPropertyDescriptor(context, 'drawImage') && detached.has(context.drawImage)) {
        const replaced = detached.get(context.drawImage);
        if (replaced) Object.defineProperty(context, 'drawImage', replaced);
        else if (!Reflect.deleteProperty(context, 'drawImage')) return;
      }
    };
    const attachment: Attachment = { original, redirects: new Set(), remove };

    Object.defineProperty(context, 'drawImage', { value: drawImage, configurable: true, writable: true });
    for (const old of this.#contexts) if (!old.deref()) this.#contexts.delete(old);
    this.#contexts.add(reference);
    this.#byContext.set(context, attachment);
    return attachment;
  }
}
