import { Engine } from '../gpu/engine.js';
import { enableFormat, type Format } from '../gpu/gl/formats.js';
import { GlState, type Manner } from '../gpu/gl/state.js';
import { HostChecks } from './host-checks.js';
import { KeptLevels } from './kept-levels.js';

/** A host may stop the first from reaching us. */
const LOSS_EVENTS = ['webglcontextlost', 'webglcontextrestored'];

const byContext = /* @__PURE__ */ new WeakMap<WebGL2RenderingContext, SharedEngine>();

/** What all passes and adapters on a host's context share: programs, scratch and the bound on kept levels. It ends with the context's loss. */
export class SharedEngine {
  readonly engine: Engine;
  readonly checks: HostChecks;
  readonly kept: KeptLevels;
  readonly #gl: WebGL2RenderingContext;
  readonly #state: GlState;
  readonly #enabled = new Set<Format>();
  #users = 0;
  #lastUser = 0;

  /** The caller must `leave` with the number that it is given. */
  static join(gl: WebGL2RenderingContext): { shared: SharedEngine; user: number } {
    const shared = byContext.get(gl) ?? new SharedEngine(gl);
    shared.#users++;
    return { shared, user: ++shared.#lastUser };
  }

  private constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.engine = new Engine(gl);
    this.checks = new HostChecks(gl);
    this.kept = new KeptLevels(gl);
    this.#state = new GlState(gl);
    byContext.set(gl, this);
    for (const type of LOSS_EVENTS) gl.canvas.addEventListener(type, this.#onLossEvent, true);
  }

  /** Going by the events, which costs no query. */
  get hasEnded(): boolean {
    return byContext.get(this.#gl) !== this;
  }

  /** Asks WebGL whether the context has been lost, even if it is back. That waits for the GPU. */
  checkAlive(): boolean {
    if (!this.hasEnded && !this.engine.isAlive) this.#end();
    return !this.hasEnded;
  }

  /** Runs `work` with the state that the engine expects. Visits may nest. */
  visit<T>(manner: Manner, work: () => T): T {
    return this.#state.visit(manner, () => this.engine.session(() => this.checks.remembering(work)));
  }

  enable(format: Format): void {
    if (!this.#enabled.has(format)) enableFormat(this.#gl, format);
    this.#enabled.add(format);
  }

  /** The last user frees everything. Objects from before a loss are gone, and deleting them would be an error. */
  leave(user: number): void {
    if (this.hasEnded) return;
    this.kept.release(user);
    if (--this.#users > 0) return;
    this.engine.dispose();
    this.#end();
  }

  // A pass that is made in a host's own handler of the restoring is alive.
  readonly #onLossEvent = (): void => void this.checkAlive();

  #end(): void {
    byContext.delete(this.#gl);
    for (const type of LOSS_EVENTS) this.#gl.canvas.removeEventListener(type, this.#onLossEvent, true);
  }
}
