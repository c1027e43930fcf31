import type { Point, RotateOptions, Size } from '../types.js';
import { factorsOf, rotationMatrix, splitAngle } from './angle.js';
import { fittedScale, slideWithin } from './fit.js';
import { boxOf, type Box } from './geometry/box.js';
import { quantize, roundHalfAway } from './geometry/fixed-point.js';
import {
  chain,
  horizontalFlip,
  IDENTITY,
  invert,
  quarterTurn,
  relativeTo,
  scaling,
  transform,
  translation,
  turnedSize,
  verticalFlip,
  type Matrix,
} from './geometry/matrix.js';
import { derivedSize, FLOAT_ERROR, reducedSize, scaleWithin } from './output-size.js';
import { uniformStretch, type Stretch } from './stretch.js';

/** The options that say where the picture goes. */
export interface Framing extends Pick<RotateOptions, 'scale' | 'within' | 'flip' | 'center' | 'pivot' | 'focus'> {
  size: NonNullable<RotateOptions['size']>;
  /**
   * With `size: 'same'`, the box that is framed in place of the whole source and the whole output. It is for a host that rounds
   * a moving object's bounds out to whole pixels.
   */
  area?: Box | undefined;
  /** Whether a multiple of 90° that falls between pixels is filtered there, and not snapped to a copy. */
  keepsFractions?: boolean | undefined;
}

/**
 * Where a rotation puts things. A picture passes through four frames of coordinates:
 *
 *     source ─turnBefore→ unsheared ─stretch and three shears→ sheared ─turnAfter→ output
 *
 * With an angle, at most one of the two turns does anything. A flip is part of `turnBefore`.
 */
export interface Layout {
  source: Size;
  output: Size;
  flip: Framing['flip'];
  /** Clockwise quarter turns, 0 to 3. */
  turnsBefore: number;
  turnsAfter: number;
  turnBefore: Matrix;
  turnAfter: Matrix;
  /** Whether the angle is in (0°, 180°]. −θ takes θ's steps in reverse order, which lets it undo them. */
  turnsFirst: boolean;
  alpha: number;
  beta: number;
  stretch: Stretch;
  /** False where pixels are only copied: unscaled, at a multiple of 90°. */
  needsShears: boolean;
  /** Whether the output has the same size at every angle and scale. */
  isFixed: boolean;
  /** Whether the framing promises an output that the picture fills. */
  showsNoBackground: boolean;
  /** The shears rotate and scale about `from`, in the unsheared frame, and put it at `to`, in the sheared frame. */
  from: Point;
  to: Point;
  /** From source to output. */
  matrix: Matrix;
}

/** How far from a scale of 1 a picture at a multiple of 90° still leans towards where its copy would be. */
const SNAP_FADE = 0.1;

export function layOut(source: Size, degrees: number, framing: Framing): Layout {
  const { size, within, flip, center, pivot, focus, area, keepsFractions, scale: asked = 1 } = framing;
  const wanted = typeof asked === 'number' ? snappedToOne(asked) : asked;
  const { quarterTurns, rest, turnsFirst } = splitAngle(degrees);
  const { alpha, beta } = factorsOf(rest);
  const rotation = rotationMatrix(alpha, beta);
  const isTilted = quantize(beta) !== 0;

  const isFixed = size === 'same' || typeof size === 'object';
  const picture = turnedSize(scaledSize(source, isFixed ? 1 : Number(wanted)), quarterTurns);
  const unreduced = !isFixed
    ? derivedSize(size, picture, { cos: rotation[0], sin: isTilted ? Math.abs(beta) : 0 })
    : size === 'same'
      ? source
      : size;
  const reduction = within ? scaleWithin(unreduced, within) : 1;
  const output = reduction < 1 ? reducedSize(unreduced, reduction) : unreduced;

  const [turnsBefore, turnsAfter] = turnsFirst ? [quarterTurns, 0] : [0, quarterTurns];
  const turnBefore = turnBeforeOf(source, { flip, turnsBefore });
  const turnAfter = turnAfterOf(output, turnsAfter);
  const [sourceBox, outputBox] = [area ?? boxOf(source), area ?? boxOf(output)];
  let from = transform(turnBefore, center ?? pivot ?? centreOf(sourceBox));
  let to = transform(invert(turnAfter), pivot ?? centreOf(outputBox));

  const [unsheared, sheared] = [boxAbout(from, sourceBox, turnBefore), boxAbout(to, outputBox, invert(turnAfter))];
  const scale =
    typeof wanted === 'number' ? wanted * reduction : snappedToOne(fittedScale(wanted, unsheared, sheared, rotation));
  // An upright picture takes up the rounding of a reduced size, and fills it exactly.
  const stretch =
    reduction < 1 && !isTilted
      ? { x: sheared.width / unsheared.width, y: sheared.height / unsheared.height, skew: 0 }
      : uniformStretch(scale);
  if (focus) {
    const wish = transform(chain(turnBefore, relativeTo(from)), focus);
    from = transform(translation(from), slideWithin(unsheared, sheared, rotation, scale, wish));
  }

  // A copy moves by whole pixels, with ties broken so that the way back cancels them. A half turn
  // mirrors the axes, so there that takes a rounding that always leans the same way.
  const snap = quarterTurns === 2 ? Math.round : roundHalfAway;
  const move = { x: snap(to.x - from.x), y: snap(to.y - from.y) };
  const miss = { x: move.x - (to.x - from.x), y: move.y - (to.y - from.y) };
  // `center` is never snapped, so that a pan is smooth.
  const maySnap = !center && !keepsFractions;
  const isCopy = !isTilted && scale === 1 && (maySnap || quantize(Math.hypot(miss.x, miss.y)) === 0);
  if (isCopy) {
    [from, to] = [{ x: 0, y: 0 }, move];
  } else if (!isTilted && maySnap && typeof wanted === 'number' && !within) {
    // Without this, a zoom would jump and blur by half a pixel on either side of 1.
    // In a size of its own, the picture leans only into the pixel that rounding has added.
    const lean = (side: number): number => Math.max(0, 1 - Math.abs(scale - 1) * (isFixed ? 1 / SNAP_FADE : side));
    to = { x: to.x + lean(unsheared.width) * miss.x, y: to.y + lean(unsheared.height) * miss.y };
  }

  return {
    source,
    output,
    flip,
    turnsBefore,
    turnsAfter,
    turnsFirst,
    turnBefore,
    turnAfter,
    alpha,
    beta,
    stretch,
    isFixed,
    needsShears: !isCopy,
    // An upright picture fills its own size, though that is rounded up to whole pixels.
    showsNoBackground: size === 'expand' ? !isTilted : !isFixed || wanted === 'cover',
    from,
    to,
    matrix: chain(turnBefore, relativeTo(from), scaling(stretch), rotation, translation(to), turnAfter),
  };
}

/** Whether the picture's rows and columns run along the output's. */
export function isUpright({ beta, stretch }: Pick<Layout, 'beta' | 'stretch'>): boolean {
  return quantize(beta) === 0 && stretch.skew === 0;
}

export function turnBeforeOf(size: Size, { flip, turnsBefore }: Pick<Layout, 'flip' | 'turnsBefore'>): Matrix {
  const mirror = flip === 'horizontal' ? horizontalFlip(size.width) : flip ? verticalFlip(size.height) : IDENTITY;
  return chain(mirror, quarterTurn(size, turnsBefore));
}

export function turnAfterOf(output: Size, turnsAfter: number): Matrix {
  return quarterTurn(turnedSize(output, turnsAfter), turnsAfter);
}

function snappedToOne(scale: number): number {
  return Math.abs(scale - 1) < FLOAT_ERROR ? 1 : scale;
}

function scaledSize({ width, height }: Size, scale: number): Size {
  return { width: width * scale, height: height * scale };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** A box after a quarter turn, counted from `origin`. It keeps its fractions. */
function boxAbout(origin: Point, box: Box, turn: Matrix): Box {
  const { width, height } = turnedSize(box, Number(turn[0] === 0));
  const centre = transform(turn, centreOf(box));
  return { x: centre.x - width / 2 - origin.x, y: centre.y - height / 2 - origin.y, width, height };
}
