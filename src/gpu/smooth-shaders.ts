import scaledShearShader from '../../shaders/smooth/scaled-shear.frag?raw';
import shearShader from '../../shaders/smooth/shear.frag?raw';
import { PHASE_BITS, PHASES, type Kernel } from '../plan/filters/kernels.js';
import { FINE_SLACK } from '../plan/filters/limiter.js';
import { LARGEST_WINDOW, MOST_PHASES, rowLengthOf, type ScaledKernel } from '../plan/filters/scaled-kernel.js';
import type { Rotation } from '../plan/rotation.js';
import type { Source } from './endpoints.js';
import { Painter } from './gl/painter.js';
import type { Defines } from './gl/shaders.js';
import { Table } from './gl/table.js';
import { scalingShear } from './scaled-shear.js';
import { shifting, type ShearShader } from './shear-pass.js';
import { curveDefines, limiterDefines, sourceDefines, wrapDefines } from './uniforms.js';

const [ROWS, COLUMNS] = [
  { VERTICAL: 0, FROM_SOURCE: 0 },
  { VERTICAL: 1, FROM_SOURCE: 0 },
];

/** The shader of each smooth pass. */
export interface PassShaders {
  /** Only on a fine grid. */
  addingRows?: ShearShader | undefined;
  shears: [ShearShader, ShearShader, ShearShader];
}

/** Chooses the programs of the smooth shears, and owns their tables of weights. */
export class SmoothShaders {
  readonly #painter: Painter;
  /** By the kernel's length and by the scaling pass that reads them. */
  readonly #tables = new Map<string, Table>();

  constructor(painter: Painter) {
    this.#painter = painter;
  }

  /** It also lists all that the next frame of an animation may need. `storage` are the defines of the scratch. */
  shadersFor(rotation: Rotation, kernel: Kernel, source: Source, storage: Defines): PassShaders {
    const { scaling, fineGrid, mayZoom, filter, light, edges } = rotation;
    const fromSource = {
      FROM_SOURCE: 1,
      ...sourceDefines(source),
      ...wrapDefines(edges),
      ...curveDefines(light, source),
      PREMULTIPLY: Number(!source.premultiplied),
    };
    const passes = [{ ...ROWS, ...fromSource }, COLUMNS, ROWS].map((pass) => ({ ...storage, ...pass }));

    // A scaled rotation shifts only in its third shear, so one table serves the three.
    const { taps, lobeTaps, weights } = scaling && 'taps' in scaling[2] ? scaling[2] : kernel;
    const table = this.#table(`${taps} taps`, taps, PHASES).holding(weights, PHASES + 1);
    const shears = passes.map((pass) =>
      shifting(this.#painter.programs.get(shearShader, { ...pass, TAPS: taps, PHASE_BITS }), taps / 2, table, {
        u_hasThreeLobeTaps: Number(lobeTaps === 3),
      }),
    ) as PassShaders['shears'];
    for (const pass of mayZoom ? ([0, 1] as const) : [])
      shears[pass] = this.#scaling(pass, passes[pass]!, fineGrid ? undefined : scaling?.[pass]) ?? shears[pass];
    if (filter !== 'finest') return { shears };

    const fine = { ...storage, ...limiterDefines(light, FINE_SLACK) };
    const addingRows = this.#scaling('rows', { ...fine, ...COLUMNS, ...fromSource }, fineGrid?.rowsKernel);
    [ROWS, COLUMNS, ROWS].forEach((lines, pass) => {
      const scaled = fineGrid?.scaling[pass];
      shears[pass] = this.#scaling(pass, { ...fine, ...lines }, scaled) ?? shears[pass]!;
    });
    return { addingRows, shears };
  }

  dispose(): void {
    for (const table of this.#tables.values()) table.dispose();
  }

  /** Lists a scaling pass's program and takes its table's memory, even if this frame has no kernel for it. */
  #scaling(pass: number | 'rows', defines: Defines, kernel: ScaledKernel | undefined): ShearShader | undefined {
    const program = this.#painter.programs.get(scaledShearShader, defines);
    const table = this.#table(`pass ${pass}`, rowLengthOf(LARGEST_WINDOW), MOST_PHASES);
    table.reserve();
    return kernel && scalingShear(program, kernel, table.holding(kernel.weights, kernel.phases + 1));
  }

  #table(name: string, longestRow: number, mostPhases: number): Table {
    if (!this.#tables.has(name)) this.#tables.set(name, new Table(this.#painter.gl, longestRow, mostPhases + 1));
    return this.#tables.get(name)!;
  }
}
