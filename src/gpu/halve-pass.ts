import halveShader from '../../shaders/smooth/halve.frag?raw';
import {
  HALVING_BIAS,
  HALVING_SUM,
  HALVING_WEIGHTS,
  ODD_TAPS,
  SMOOTHING_SUM,
  SMOOTHING_WEIGHTS,
} from '../plan/filters/halving.js';
import { SMALLEST_SCALE } from '../plan/fit.js';
import { boxOf, type Box } from '../plan/geometry/box.js';
import { invert, relativeTo, transform } from '../plan/geometry/matrix.js';
import { regionOf } from '../plan/geometry/region.js';
import { halvesOneAxis, halvingsOf, nameOf } from '../plan/halvings.js';
import { halvingTaps, halvingTapsOf, readsOf, type Halving } from '../plan/resize.js';
import type { Rotation } from '../plan/rotation.js';
import { uniformStretch } from '../plan/stretch.js';
import type { Size } from '../types.js';
import { nearestCopy, type Source } from './endpoints.js';
import { FlatSurface } from './gl/flat-surface.js';
import { FORMATS } from './gl/formats.js';
import { Painter, type Destination } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { firstCentreIn, sourceInput, withUniforms } from './shear-pass.js';
import { curveDefines, floatDefines, sourceDefines, wrapDefines } from './uniforms.js';

/** The defines of the three programs. Even sides take the fewest taps. */
const VARIANTS = { even: {}, odd: { ODD: 1 }, oneAxis: { ODD: 1, ONE_AXIS: 1 } };

function variantOf(halving: Halving): keyof typeof VARIANTS {
  if (halvesOneAxis(halving)) return 'oneAxis';
  return [halvingTaps(halving, 'x'), halvingTaps(halving, 'y')].includes(ODD_TAPS) ? 'odd' : 'even';
}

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
  prepare(source: Source, { light, edges }: Rotation): void {
    // Making room for another source may wipe the copies.
    if (this.#kept?.source !== source) this.#kept = undefined;
    const smallest = { source: source.held, stretch: uniformStretch(SMALLEST_SCALE), turnsBefore: 0 };
    const halvings = halvingsOf(smallest, light, edges);
    for (const variant of ['even', 'odd'] as const) this.#compile(source, halvings[0]!, variant);
    halvings.forEach((halving, level) => this.#targetFor(level, halving.size, source));
  }

  /** The last copy, holding `box` at least. */
  reduce(halvings: Halving[], source: Source, box: Box): Source {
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

  /** Draws a box of one halving, with the source's kind of alpha. */
  draw(halving: Halving, source: Source, destination: Destination): void {
    const { box } = destination;
    const taps = halvingTapsOf(halving, box);
    const input = sourceInput(nearestCopy(source, { size: halving.input, wrap: halving.wrap }, taps));
    const firstPixel = transform(invert(destination.toFragments), { x: 0, y: 0 });
    const firstRead = firstCentreIn(input.held, halvingTapsOf(halving, { ...box, ...firstPixel }));
    const inputs = withUniforms(input, {
      u_firstRead: [firstRead.x, firstRead.y],
      u_firstPixel: [firstPixel.x, firstPixel.y],
      u_halvedSize: [halving.size.width, halving.size.height],
      u_taps: [halvingTaps(halving, 'x'), halvingTaps(halving, 'y')],
    });
    this.#painter.paint(this.#compile(source, halving, variantOf(halving)), destination, regionOf(box), inputs);
  }

  dispose(): void {
    for (const surface of Object.values(this.#surfaces)) surface.dispose();
  }

  #compile(source: Source, { light, wrap }: Halving, variant: keyof typeof VARIANTS): Program {
    const { format } = source;
    return this.#painter.programs.get(halveShader, {
      ...floatDefines(format, { marksMissing: format === 'rgba32f' }),
      ...sourceDefines(source),
      ...curveDefines(light, source),
      ...VARIANTS[variant],
      ...wrapDefines(wrap),
      PREMULTIPLY: Number(!source.premultiplied),
      WEIGHTS: `(vec3(${HALVING_WEIGHTS.slice(0, 3).join()}) / ${HALVING_SUM}.0)`,
      SMOOTHING: `(vec3(${SMOOTHING_WEIGHTS.slice(0, 3).join()}) / ${SMOOTHING_SUM}.0)`,
      ROUNDING: format === 'rgba8' ? 0.5 + HALVING_BIAS : undefined,
    });
  }

  #targetFor(level: number, size: Size, { format }: Source): FlatSurface {
    const surface = (this.#surfaces[format + level] ??= new FlatSurface(this.#painter.gl));
    surface.reserve(size, FORMATS[format].storage);
    return surface;
  }
}
