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
import { nearestCopy, type Source } from './endpoints.js';
import { Painter, type Destination } from './gl/painter.js';
import type { Program } from './gl/programs.js';
import { MipLevels } from './mip-levels.js';
import { firstCentreIn, sourceInput, withUniforms } from './shear-pass.js';
import { curveDefines, floatDefines, sourceDefines, wrapDefines } from './uniforms.js';

/** The defines of the three programs. Even sides take the fewest taps. */
const VARIANTS = { even: {}, odd: { ODD: 1 }, oneAxis: { ODD: 1, ONE_AXIS: 1 } };

function variantOf(halving: Halving): keyof typeof VARIANTS {
  if (halvesOneAxis(halving)) return 'oneAxis';
  return [halvingTaps(halving, 'x'), halvingTaps(halving, 'y')].includes(ODD_TAPS) ? 'odd' : 'even';
}

/** The halvings down to the smallest even scale. Their copies take a third of the source's memory. */
export function allHalvingsOf({ held }: Source, { light, edges }: Rotation): Halving[] {
  return halvingsOf({ source: held, stretch: uniformStretch(SMALLEST_SCALE), turnsBefore: 0 }, light, edges);
}

/** Makes the halved copies that a smooth filter reads at small scales. A source with `levels` keeps them there. */
export class HalvePass {
  readonly #painter: Painter;
  /** For all other sources. */
  readonly #scratch: MipLevels;

  constructor(painter: Painter) {
    this.#painter = painter;
    this.#scratch = new MipLevels(painter.gl);
  }

  /** Lists the programs and takes the memory that any even scale needs. */
  prepare(source: Source, rotation: Rotation): void {
    const halvings = allHalvingsOf(source, rotation);
    for (const variant of ['even', 'odd'] as const) this.#compile(source, halvings[0]!, variant);
    halvings.forEach(({ size }, level) => (source.levels ?? this.#scratch).surfaceFor(level, size, source.format));
  }

  /** The last copy, holding `box` at least. A copy that is kept is made whole, so that it serves every view. */
  reduce(halvings: Halving[], source: Source, box: Box): Source {
    const levels = source.levels ?? this.#scratch;
    const { contents } = levels;
    const surfaces = halvings.map(({ size }, level) => levels.surfaceFor(level, size, source.format));
    // A copy serves only as long as the same steps lead to it.
    const firstStale = source.levels
      ? halvings.findIndex((halving, level) => contents[level]?.name !== nameOf(halving))
      : 0;
    if (firstStale >= 0) contents.splice(firstStale);
    const copyOf = (level: number, needed: Box): Source => {
      if (level < 0) return source;
      const [halving, { texture, framebuffer }] = [halvings[level]!, surfaces[level]!];
      const held = contents[level]?.held ?? (source.levels ? boxOf(halving.size) : needed);
      const toTexels = relativeTo(held);
      if (!contents[level]) {
        const input = copyOf(level - 1, readsOf(halving, held));
        surfaces[level]!.discard(held);
        this.draw(halving, input, { framebuffer, box: held, toFragments: toTexels });
        contents[level] = { name: nameOf(halving), held };
      }
      return { ...source, isSrgb: false, texture, held, toTexels };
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
    this.#scratch.dispose();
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
}
