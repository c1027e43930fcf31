import { byId } from '../shared/site.ts';

/** Shows how many of one source's frames were drawn each second, and how many were missed. */
export class FrameMeter {
  #times: number[] = [];
  #lastPresented: number | undefined;
  #dropped = 0;

  count(now: number, { presentedFrames }: VideoFrameCallbackMetadata): void {
    this.#dropped += Math.max(0, presentedFrames - (this.#lastPresented ?? presentedFrames) - 1);
    this.#lastPresented = presentedFrames;
    // The last frame stays in the window, so that rates under one a second are measured too.
    this.#times = [...this.#times.filter((time, i, all) => now - time < 1000 || i === all.length - 1), now];
    const seconds = (now - this.#times[0]!) / 1000;
    byId('rate', HTMLElement).textContent = seconds ? ((this.#times.length - 1) / seconds).toFixed(1) : '–';
    byId('dropped', HTMLElement).textContent = String(this.#dropped);
  }
}
