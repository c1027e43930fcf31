import { RotationError } from '../../errors.js';
import { PULSE_MS, type JobOrder, type Order, type Outcome, type Report } from './messages.js';
import type { NodeWorker } from './threads.js';

/**
 * A worker is given up after so many pulses of silence, while it starts, or during a job if nothing else would tell of its end.
 * They are counted and not timed, so a page that was suspended does not blame its workers.
 */
const MOST_SILENT_PULSES = 20;

export interface WorkerEvents {
  onReady(): void;
  /** It has died, or failed to start. It is stopped already. */
  onLost(reason: string): void;
}

interface Running {
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
  onProgress(fraction: number): void;
}

/** The pool's side of one worker, in a browser or in Node. */
export class PoolWorker {
  isReady = false;
  /** Memory for the next job's pixels, as first touching new memory takes longer than the copy. */
  spare: ArrayBuffer | undefined;
  readonly #worker: Worker | NodeWorker;
  readonly #events: WorkerEvents;
  #job: Running | undefined;
  #isStopped = false;
  #tellsOfEnd: boolean;
  #watch: ReturnType<typeof setInterval> | undefined;
  #silentPulses = 0;

  constructor(worker: Worker | NodeWorker, events: WorkerEvents) {
    this.#worker = worker;
    this.#events = events;
    this.#tellsOfEnd = 'on' in worker;
    const onUnreadable = (): void => this.#lose('a message from it could not be read');
    if ('on' in worker) {
      worker.on('message', (report) => this.#receive(report as Report));
      worker.on('messageerror', onUnreadable);
      worker.on('error', (error) => this.#lose(String(error)));
      worker.on('exit', (code) => this.#lose(`it exited with the code ${String(code)}`));
    } else {
      worker.addEventListener('message', ({ data }) => this.#receive(data as Report));
      worker.addEventListener('messageerror', onUnreadable);
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        this.#lose(event.message || 'its script was not found, or a content security policy blocks it');
      });
    }
    this.#watchSilence("it never answered. Its script must import 'shear-rotate/worker'");
  }

  /** Throws at once if the order cannot be sent. After an abort it still waits for the worker, which is free only then. */
  run(
    order: JobOrder,
    transfer: Transferable[],
    signal: AbortSignal,
    onProgress: Running['onProgress'],
  ): Promise<Outcome> {
    if (this.#isStopped) throw new Error('The worker has ended.');
    this.#send(order, transfer);
    if (!this.#tellsOfEnd) this.#watchSilence('it stopped answering');
    const abort = (): void => this.#send({ kind: 'abort' }, []);
    signal.addEventListener('abort', abort);
    return new Promise<Outcome>((resolve, reject) => (this.#job = { resolve, reject, onProgress })).finally(() => {
      this.#job = undefined;
      clearInterval(this.#watch);
      signal.removeEventListener('abort', abort);
    });
  }

  /** Whether it keeps Node from exiting. */
  keepAlive(isBusy: boolean): void {
    if ('on' in this.#worker) this.#worker[isBusy ? 'ref' : 'unref']();
  }

  /** Its job, if it has one, fails with this reason. */
  stop(reason = 'it was stopped'): void {
    this.#isStopped = true;
    clearInterval(this.#watch);
    this.#worker.terminate();
    const advice = 'Other jobs go on. If memory ran out, use a smaller image or fewer workers.';
    this.#job?.reject(new RotationError('worker-lost', `The worker that had this job died: ${reason}. ${advice}`));
  }

  #send(order: Order, transfer: Transferable[]): void {
    this.#worker.postMessage(order, transfer as never[]);
  }

  /** A script of the user's may send messages of its own too. */
  #receive(report: Report | undefined): void {
    if (this.#isStopped) return;
    this.#silentPulses = 0;
    switch (report?.kind) {
      case 'ready':
        return this.#becomeReady(report.lock);
      case 'progress':
        return this.#job?.onProgress(report.fraction);
      case 'done':
        this.spare = report.spare;
        return this.#job?.resolve(report);
      case 'failed':
      case 'declined':
        return this.#job?.resolve(report);
    }
  }

  #becomeReady(lock: string | undefined): void {
    clearInterval(this.#watch);
    if (lock && !this.#tellsOfEnd && navigator.locks) {
      this.#tellsOfEnd = true;
      navigator.locks.request(lock, () => this.#lose('it ended')).catch(() => (this.#tellsOfEnd = false));
    }
    this.isReady = true;
    this.#events.onReady();
  }

  #watchSilence(reason: string): void {
    this.#silentPulses = 0;
    this.#watch = setInterval(() => ++this.#silentPulses > MOST_SILENT_PULSES && this.#lose(reason), PULSE_MS);
  }

  #lose(reason: string): void {
    if (this.#isStopped) return;
    this.stop(reason);
    this.#events.onLost(reason);
  }
}
