import { RotationError } from '../../errors.js';
import { boxOf, contains } from '../../plan/geometry/box.js';
import { invert, transform } from '../../plan/geometry/matrix.js';
import { layOut, type Framing, type Layout } from '../../plan/layout.js';
import { layOutMatrix, type MatrixSize } from '../../plan/matrix-layout.js';
import { meanScale } from '../../plan/stretch.js';
import type { RotationPlan, Size, Transform } from '../../types.js';
import { isLegalScale } from '../checks/options.js';
import { resolveTransform } from '../checks/transform.js';
import { checkLimits, checkPoint, mustBe } from '../checks/values.js';

/** Lays a rotation out, and refuses one that cannot be made. */
export function resolveLayout(source: Size, degrees: number | Transform, framing: Framing): Layout {
  const resolved = resolveTransform(degrees, framing);
  const layout =
    typeof resolved === 'number'
      ? layOutAngle(source, resolved, framing)
      : layOutMatrix(source, resolved, framing.size as MatrixSize);
  checkLimits('The result', layout.output);
  return layout;
}

function layOutAngle(source: Size, degrees: number, framing: Framing): Layout {
  const { scale, center, pivot } = framing;
  const [name, point] = center ? ['center', center] : ['pivot', pivot];
  if (scale === 'cover' && point && !contains(boxOf(source), { ...point, width: 0, height: 0 })) {
    throw mustBe(
      'invalid-option',
      name,
      `inside the ${source.width}×${source.height} picture for scale: 'cover'`,
      point,
    );
  }
  const layout = layOut(source, degrees, framing);
  if (!isLegalScale(layout.stretch.x)) {
    const wayOut = point ? `Move ${name} towards the picture's middle` : "Ask for a size nearer the picture's";
    throw new RotationError(
      'invalid-option',
      `scale: '${scale}' finds no scale from 1/131072 to 1024 for a ${source.width}×${source.height} picture in ` +
        `${layout.output.width}×${layout.output.height}. ${wayOut}, or give a number.`,
    );
  }
  return layout;
}

/** The public face of a layout. */
export function toPlan({ output, turnsBefore, turnsAfter, alpha, beta, stretch, matrix }: Layout): RotationPlan {
  const inverse = invert(matrix);
  const [a, b, c, d, e, f] = matrix;
  return {
    ...output,
    quarterTurns: (turnsBefore + turnsAfter) % 4,
    alpha,
    beta,
    scale: meanScale(stretch),
    matrix: [a + 0, b + 0, c + 0, d + 0, e + 0, f + 0], // Adding 0 turns −0 into 0.
    toOutput: (point) => transform(matrix, checkPoint('point', point)),
    toSource: (point) => transform(inverse, checkPoint('point', point)),
  };
}
