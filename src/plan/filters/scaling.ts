import type { Point } from '../../types.js';
import type { Curve } from './curve.js';
import { curveOf, reducingShare, type Kernel } from './kernels.js';
import { tabulateScaled, type ScaledKernel } from './scaled-kernel.js';
import { blurVariance, boostedKernel, gainAfter, tabulateBoosted, type Boost } from './unblurring.js';

/** The filters of the three shears of a scaled rotation. The first two scale, and on a fine grid so does the third. */
export type ScalingKernels = readonly [first: ScaledKernel, second: ScaledKernel, third: Kernel | ScaledKernel];

/** Tables take a millisecond or so, and most frames have the last frame's. */
let last: { kernel: Kernel; key: string; kernels: ScalingKernels } | undefined;

/** The cosine of the angle, or `'upright'` where no shear shifts one line against the next. */
type Tilt = number | 'upright';

/** `steps` are input pixels for each output pixel, in a picture whose axes have been halved so many times. */
export function scalingKernelsOf(kernel: Kernel, steps: Point, halvings: Point, tilt: Tilt): ScalingKernels {
  const key = `${steps.x} ${steps.y} ${halvings.x} ${halvings.y} ${halvings.y && tilt}`;
  if (last?.kernel !== kernel || last.key !== key)
    last = { kernel, key, kernels: design(kernel, steps, halvings, tilt) };
  return last.kernels;
}

function design(kernel: Kernel, steps: Point, halvings: Point, tilt: Tilt): ScalingKernels {
  if (kernel.radius === 1 || halvings.x + halvings.y === 0) {
    const first = widened(kernel, steps.x, halvings.x);
    const isAlike = steps.x === steps.y && halvings.x === halvings.y;
    return [first, isAlike ? first : widened(kernel, steps.y, halvings.y), kernel];
  }
  const alongX = (frequency: number): number => gainAfter(halvings.x, frequency);
  const alongY = (frequency: number): number => gainAfter(halvings.y, frequency);
  if (tilt === 'upright' || halvings.y === 0) {
    // Each of the two undoes the blur along its own axis.
    const along = (axis: keyof Point, gain: Boost): ScaledKernel =>
      halvings[axis] > 0
        ? unblurring(kernel, steps[axis], (frequency) => 1 / gain(frequency))
        : widened(kernel, steps[axis], 0);
    return [along('x', alongX), along('y', alongY), kernel];
  }
  // The first shear runs along x, and undoes its blur exactly. None runs along y, but that blur is all but a Gaussian, and
  // each shear sees a wave at another frequency. Their squares, times the powers −cos/(1 + cos), cos and 1/(1 + cos), add up
  // to the square of the frequency along y for every wave, so together they undo it.
  const [cos, outer] = [tilt, 1 / (1 + tilt)];
  return [
    unblurring(
      kernel,
      steps.x,
      (frequency) => alongY(frequency * (steps.x / steps.y)) ** (cos * outer) / alongX(frequency),
    ),
    unblurring(kernel, steps.y, (frequency) => alongY(frequency) ** -cos),
    boostedKernel(kernel, (frequency) => alongY(frequency / steps.y) ** -outer),
  ];
}

/**
 * To reduce a picture, a filter is widened by the step, so that it stops what the output's pixels cannot hold.
 * `linear` must never overshoot, so it makes up for the blur of halving by being narrower.
 */
function widened(kernel: Kernel, step: number, halvings: number): ScaledKernel {
  const curve = curveAt(kernel, step);
  const width = Math.sqrt(Math.max(1, step ** 2 - 6 * blurVariance(halvings)));
  return tabulateScaled((distance) => curve(distance / width), kernel.radius * width, step);
}

/** The same, with each frequency of its input also multiplied by `boost`. */
function unblurring(kernel: Kernel, step: number, boost: Boost): ScaledKernel {
  const curve = curveAt(kernel, step);
  const width = Math.max(step, 1);
  return tabulateBoosted((distance) => curve(distance / width), kernel.radius * width, step, boost);
}

function curveAt(kernel: Kernel, step: number): Curve {
  const own = curveOf(kernel);
  const { widens } = kernel;
  const share = reducingShare(step);
  return widens ? (distance) => share * widens(distance) + (1 - share) * own(distance) : own;
}
