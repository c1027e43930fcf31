import halveShader from '../../shaders/smooth/halve.frag?raw';
import type { Light } from '../plan/filters/filtering.js';
import { HALVING_BIAS, HALVING_SUM, HALVING_WEIGHTS } from '../plan/filters/halving.js';
import { SMALLEST_SCALE } from '../plan/fit.js';
import type { Axis } from '../plan/geometry/axis.js';
import { boxOf, type Box } from '../plan/geometry/box.js';
import { relativeTo } from '../plan/geometry/matrix.js';
import { regionOf } from '../plan/geometry/region.js';
import { firstHalvingTap, halvingsOf, nameOf, readsOf, type Resize } from '../plan/resize.js';
import { uniformStretch } from '../plan/stretch.js';
import type { Size } from '../types.js';
import type { Source } from './endpoints.js';
import { FlatSurface } from './gl/flat-surface.js';
import { FORMATS } from './gl/formats.js';
import { Painter, type Destination } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { sourceInput, withUniforms } from './shear-pass.js';
import { curveDefines, floatDefines, sourceDefines } from './uniforms.js';

/** Makes the halved copies that a smooth filter reads at small scales, and keeps those of a still source. */
export class HalvePass {
  readonly #painter: Painter;
  /** By format and level, so that a host which mixes formats does not allocate on every call. */
  readonly #surfaces: Record<string, FlatSurface> = {};
  #kept: { source: Source; copies: { name: string; copy: Source }[] } | undefined;

  constructor(painter: Painter) {
    this.#painter = painter;
  }

  /** Takes all that any even scale needs: a third of the source's memory. */
  prepare(source: Source, light: Light): void {
    this.#compile(source, light, false);
    // Making room for another source may wipe the copies.
    if (this.#kept?.source !== source) this.#kept = undefined;
    const smallest = { source: source.held, stretch: uniformStretch(SMALLEST_SCALE), flip: undefined, turnsBefore: 0 };
    halvingsOf(smallest, light).forEach((halving, level) => this.#targetFor(level, halving.size, source));
  }

  /** The last copy, holding `box` at least. */
  reduce(halvings: Resize[], source: Source, box: Box): Source {
    if (!source.isStill || this.#kept?.source !== source) this.#kept = { source, copies: [] };
    const { copies } = this.#kept;
    // A copy serves only as long as the same steps lead to it.
    const firstStale = halvings.findIndex((halving, level) => copies[level]?.name !== nameOf(halving));
    if (firstStale >= 0) copies.splice(firstStale);
    const copyOf = (level: number, needed: Box): Source => {
      if (level < 0) return source;
      if (copies[level]) return copies[level].copy;
      const halving = halvings[level]!;
      const held = source.isStill ? boxOf(halving.size) : needed;
      const input = copyOf(level - 1, readsOf(halving, held));
      const { texture, framebuffer } = this.#targetFor(level, halving.size, source);
      const toTexels = relativeTo(held);
      this.draw(halving, input, { framebuffer, box: held, toFragments: toTexels });
      const copy = { ...source, isSrgb: false, texture, held, toTexels };
      copies[level] = { name: nameOf(halving), copy };
      return copy;
    };
    return copyOf(halvings.length - 1, box);
  }

  /** Draws a box of one halving into the corner of a framebuffer, with the source's kind of alpha. */
  draw(halving: Resize, source: Source, destination: Destination): void {
    const { box } = destination;
    const firstRead = (axis: Axis): number => firstHalvingTap(halving, axis, box[axis]) + 0.5 - source.held[axis];
    const along = [Number(halving.scale.x < 1), Number(halving.scale.y < 1)];
    const inputs = withUniforms(sourceInput(source), { u_firstRead: [firstRead('x'), firstRead('y')], u_along: along });
    this.#painter.paint(this.#compile(source, halving.light, along.includes(0)), destination, regionOf(box), inputs);
  }

  dispose(): void {
    for (const surface of Object.values(this.#surfaces)) surface.dispose();
  }

  #compile(source: Source, light: Light, isOneAxis: boolean): Program {
    const { format } = source;
    return this.#painter.programs.get(halveShader, {
      ...floatDefines(format, { marksMissing: format === 'rgba32f' }),
      ...sourceDefines(source),
      ...curveDefines(light, source),
      ONE_AXIS: isOneAxis ? 1 : undefined,
      PREMULTIPLY: Number(!source.premultiplied),
      WEIGHTS: `(vec3(${HALVING_WEIGHTS.slice(0, 3).join()}) / ${HALVING_SUM}.0)`,
      ROUNDING: format === 'rgba8' ? 0.5 + HALVING_BIAS : undefined,
    });
  }

  #targetFor(level: number, size: Size, { format }: Source): FlatSurface {
    const surface = (this.#surfaces[format + level] ??= new FlatSurface(this.#painter.gl));
    surface.reserve(size, FORMATS[format].storage);
    return surface;
  }
}
