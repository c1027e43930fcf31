import { hasCode } from '../errors.js';
import type { Device } from '../gpu/device.js';
import { contextLostError, destroyContext, openContext } from '../gpu/gl/context.js';
import { waitForLossEvent } from '../platform/timing.js';

/** A GPU that loses this many contexts is not coming back. */
export const MAX_LOSSES = 4;

/** What is built on a leased context, and ends with it. */
export interface Tenant {
  readonly device: Device;
  dispose(): void;
}

/** A WebGL context of our own. It is opened when it is needed, and a lost one is replaced, not waited for. */
export class GpuLease<Own extends Tenant = Tenant> {
  losses = 0;
  /** Undefined while no context is open. */
  tenant: Own | undefined;
  readonly #moveIn: (gl: WebGL2RenderingContext) => Own;
  readonly #onLoss: (() => void) | undefined;

  constructor(moveIn: (gl: WebGL2RenderingContext) => Own, onLoss?: () => void) {
    this.#moveIn = moveIn;
    this.#onLoss = onLoss;
  }

  /** Throws `no-webgl2` if no context can be opened, or with `needsHardware`, if it would run in software. */
  take(needsHardware = false): Own {
    if (this.tenant?.device.gl.isContextLost()) this.lose(this.tenant);
    if (this.tenant) return this.tenant;
    const gl = openContext(needsHardware);
    const tenant = this.#moveIn(gl);
    // Even if the context were restored, the tenant's objects would be dead.
    gl.canvas.addEventListener('webglcontextlost', () => this.lose(tenant));
    return (this.tenant = tenant);
  }

  /** Runs `work`, and again on a new context if that one is lost. */
  async use<T>(work: (tenant: Own) => T | Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      let tenant: Own | undefined;
      try {
        return await work((tenant = this.take()));
      } catch (error) {
        // A reset that the page has not heard of yet looks like a lack of memory, or like a faulty driver.
        if (tenant && hasCode(error, 'too-large', 'no-webgl2')) await waitForLossEvent();
        if (!hasCode(error, 'context-lost') && !tenant?.device.gl.isContextLost()) throw error;
        this.lose(tenant);
        if (attempt === MAX_LOSSES) throw contextLostError();
      }
    }
  }

  /** Gives up a context that can no longer be trusted, unless it has been replaced already. */
  lose(tenant: Own | undefined): void {
    if (!tenant || tenant !== this.tenant) return;
    this.losses++;
    this.#onLoss?.();
    this.release();
  }

  release(): void {
    const { tenant } = this;
    this.tenant = undefined;
    tenant?.dispose();
    if (tenant) destroyContext(tenant.device.gl);
  }
}
