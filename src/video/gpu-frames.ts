import type { Device } from '../gpu/device.js';
import { contextLostError } from '../gpu/gl/context.js';
import { CanvasRenderer } from '../live/canvas-renderer.js';
import { createContext2d, shrinkCanvas, type Context2d } from '../platform/canvas.js';
import { resolveOptions, type ResolvedOptions } from '../request/checks/options.js';
import { drawAsShown } from '../sources/browser-source.js';
import type { Transform } from '../types.js';
import { PROBE_PICTURE, showsProbe } from './pixel-frames.js';
import { timingOf } from './planes.js';

/** Makes RGB frames of what a WebGL canvas shows. Nothing is read back. */
export class GpuFrames {
  readonly device: Device;
  readonly #renderer: CanvasRenderer;
  /** WebKitGTK's frames of a WebGL canvas come out upside down, so there they go through a 2-D one. Undefined until that is tried. */
  #detour: Context2d | false | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.#renderer = new CanvasRenderer(gl);
    this.device = this.#renderer.device;
  }

  async prepare(options: ResolvedOptions): Promise<void> {
    await this.#renderer.prepare(options);
    if (!this.device.gl.isContextLost()) this.#detourFor(options);
  }

  render(frame: VideoFrame, degrees: number | Transform, options: ResolvedOptions): VideoFrame {
    const { canvas } = this.device.gl;
    const detour = this.#detourFor(options);
    this.#renderer.setSource(frame);
    this.#renderer.draw(degrees, options);
    const turned = new VideoFrame(detour ? drawAsShown(canvas, canvas, detour).canvas : canvas, timingOf(frame));
    if (!this.device.gl.isContextLost()) return turned;
    // A context that is lost during a draw leaves a blank canvas, with no error.
    turned.close();
    throw contextLostError();
  }

  dispose(): void {
    this.#renderer.dispose();
    if (this.#detour) shrinkCanvas(this.#detour.canvas);
  }

  #detourFor({ filter, light, edges }: ResolvedOptions): Context2d | false {
    if (this.#detour !== undefined) return this.#detour;
    this.#renderer.setSource(PROBE_PICTURE);
    this.#renderer.draw(0, resolveOptions({ filter, light, edges }));
    const isTrue = showsProbe(new VideoFrame(this.device.gl.canvas, { timestamp: 0 }));
    return (this.#detour = !isTrue && createContext2d(PROBE_PICTURE));
  }
}
