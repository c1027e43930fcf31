import type { Point, RotateOptions, Size } from '../types.js';
import { factorsOf, rotationMatrix, splitAngle } from './angle.js';
import { fittedScale } from './fit.js';
import { boxOf, transformBox, type Box } from './geometry/box.js';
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
import { derivedSize, FLOAT_ERROR } from './output-size.js';
import { uniformStretch, type Stretch } from './stretch.js';

/** The options that say where the picture goes. */
export interface Framing extends Pick<RotateOptions, 'scale' | 'flip' | 'center' | 'pivot'> {
  size: NonNullable<RotateOptions['size']>;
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
  const { size, flip, center, pivot, scale: asked = 1 } = framing;
  const wanted = typeof asked === 'number' ? snappedToOne(asked) : asked;
  const { quarterTurns, rest, turnsFirst } = splitAngle(degrees);
  const { alpha, beta } = factorsOf(rest);
  const rotation = rotationMatrix(alpha, beta);
  const isTilted = quantize(beta) !== 0;

  const isFixed = size === 'same' || typeof size === 'object';
  const picture = turnedSize(scaledSize(source, isFixed ? 1 : Number(wanted)), quarterTurns);
  const output = !isFixed
    ? derivedSize(size, picture, { cos: rotation[0], sin: isTilted ? Math.abs(beta) : 0 })
    : size === 'same'
      ? source
      : size;

  const [turnsBefore, turnsAfter] = turnsFirst ? [quarterTurns, 0] : [0, quarterTurns];
  const turnBefore = turnBeforeOf(source, { flip, turnsBefore });
  const turnAfter = turnAfterOf(output, turnsAfter);
  let from = transform(turnBefore, center ?? pivot ?? centreOf(source));
  let to = transform(invert(turnAfter), pivot ?? centreOf(output));

  const scale =
    typeof wanted === 'number'
      ? wanted
      : snappedToOne(
          fittedScale(wanted, boxAbout(from, source, turnBefore), boxAbout(to, output, invert(turnAfter)), rotation),
        );

  // A copy moves by whole pixels, with ties broken so that the way back cancels them. A half turn
  // mirrors the axes, so there that takes a rounding that always leans the same way.
  const snap = quarterTurns === 2 ? Math.round : roundHalfAway;
  const move = { x: snap(to.x - from.x), y: snap(to.y - from.y) };
  const miss = { x: move.x - (to.x - from.x), y: move.y - (to.y - from.y) };
  // `center` is never snapped, so that a pan is smooth.
  const isCopy = !isTilted && scale === 1 && (!center || quantize(Math.hypot(miss.x, miss.y)) === 0);
  if (isCopy) {
    [from, to] = [{ x: 0, y: 0 }, move];
  } else if (!isTilted && !center && typeof wanted === 'number') {
    // Without this, a zoom would jump and blur by half a pixel on either side of 1.
    // In a size of its own, the picture leans only into the pixel that rounding has added.
    const { width, height } = boxAbout(from, source, turnBefore);
    const lean = (side: number): number => Math.max(0, 1 - Math.abs(scale - 1) * (isFixed ? 1 / SNAP_FADE : side));
    to = { x: to.x + lean(width) * miss.x, y: to.y + lean(height) * miss.y };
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
    stretch: uniformStretch(scale),
    isFixed,
    needsShears: !isCopy,
    // An upright picture fills its own size, though that is rounded up to whole pixels.
    showsNoBackground: size === 'expand' ? !isTilted : !isFixed || wanted === 'cover',
    from,
    to,
    matrix: chain(turnBefore, relativeTo(from), scaling({ x: scale, y: scale }), rotation, translation(to), turnAfter),
  };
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

export function centreOf({ width, height }: Size): Point {
  return { x: width / 2, y: height / 2 };
}

/** A picture's box after a turn, counted from `origin`. */
function boxAbout(origin: Point, size: Size, turn: Matrix): Box {
  return { ...transformBox(turn, boxOf(size)), x: -origin.x, y: -origin.y };
}
