import { boundsOf, boxOf, cellsUnder, contains, cornersOf, splitEvenly, type Box } from '../../plan/geometry/box.js';
import { nameOf } from '../../plan/halvings.js';
import { readsOf, type Halving } from '../../plan/resize.js';
import type { Size } from '../../types.js';
import { bytesOf, type Piece, type Resampler, type Steps } from './resampler.js';
import type { PieceStore } from './piece-store.js';

/** One step halves about a quarter of a piece. This share is a little over half, so that a piece with its margins is still four parts. */
const PART_SHARE = 0.56;

export interface LevelShape {
  /** Of the picture. */
  size: Size;
  halvings: Halving[];
  /** For pieces that are not kept: the only part of the level that is needed. */
  extent: Box | undefined;
}

/**
 * A picture after its halvings. It is made and kept in pieces, so only what shows is read from the image. A piece is halved from
 * the nearest level that is kept there, or else from the image, and the levels in between are not kept.
 */
export class MipLevel {
  readonly #resampler: Resampler;
  readonly #store: PieceStore;
  readonly #size: Size;
  readonly #halvings: Halving[];
  readonly #extent: Box | undefined;
  readonly #load: (box: Box) => Piece;
  #hasLoaded = false;

  /** `load` copies a box of the picture. */
  constructor(
    resampler: Resampler,
    store: PieceStore,
    { size, halvings, extent }: LevelShape,
    load: (box: Box) => Piece,
  ) {
    this.#resampler = resampler;
    this.#store = store;
    this.#size = size;
    this.#halvings = halvings;
    this.#extent = extent;
    this.#load = load;
  }

  /** A piece that holds this box. It lasts until the next step. */
  *read(box: Box): Steps<Piece> {
    const depth = this.#halvings.length;
    const pieces: Piece[] = [];
    for (const cell of this.#cellsUnder(depth, box)) {
      const key = this.#keyOf(depth, cell);
      pieces.push(this.#store.find(key) ?? this.#store.add(key, yield* this.#make(depth, cell)));
    }
    return this.#joined(pieces, box);
  }

  /** The box of the picture that is loaded to read this box of the level, if nothing is kept yet. */
  loadsFor(box: Box): Box {
    const cells = boundsOf(this.#cellsUnder(this.#halvings.length, box).flatMap(cornersOf));
    return this.#halvings.reduceRight((made, halving) => readsOf(halving, made), cells);
  }

  /** If the image has just been read, this reads the rest of it into free memory. The browser may have to decode it again later. */
  *readAhead(): Steps<void> {
    if (!this.#hasLoaded) return;
    const depth = this.#halvings.length;
    const missing = this.#cellsUnder(depth).filter((cell) => !this.#store.has(this.#keyOf(depth, cell)));
    if (missing.reduce((sum, cell) => sum + bytesOf(cell), 0) > this.#store.freeBytes) return;
    for (const cell of missing) this.#store.addSpare(this.#keyOf(depth, cell), yield* this.#make(depth, cell));
  }

  /** A new piece, which the caller owns. */
  *#make(depth: number, box: Box): Steps<Piece> {
    const halving = this.#halvings[depth - 1];
    if (!halving) {
      yield;
      this.#hasLoaded = true;
      return this.#load(box);
    }
    const piece = this.#resampler.create(box);
    const side = Math.floor(PART_SHARE * this.#resampler.pieceSide);
    let isDone = false;
    try {
      for (const part of splitEvenly(box, { width: side, height: side })) {
        yield;
        const reads = readsOf(halving, part);
        const kept = this.#kept(depth - 1, reads);
        const input = kept ?? (yield* this.#make(depth - 1, reads));
        try {
          this.#resampler.halve(halving, input, piece, part);
        } finally {
          if (!kept) input.dispose();
        }
      }
      isDone = true;
      return piece;
    } finally {
      // The work may also be dropped at any step.
      if (!isDone) piece.dispose();
    }
  }

  #kept(depth: number, box: Box): Piece | undefined {
    const keys = this.#cellsUnder(depth, box).map((cell) => this.#keyOf(depth, cell));
    if (!keys.every((key) => this.#store.has(key))) return undefined;
    return this.#joined(
      keys.map((key) => this.#store.find(key)!),
      box,
    );
  }

  #joined(pieces: Piece[], box: Box): Piece {
    return contains(pieces[0]!.box, box) ? pieces[0]! : this.#resampler.join(pieces, box);
  }

  /** The boxes of the pieces that hold this box of a level, or else all of it. */
  #cellsUnder(depth: number, box?: Box): Box[] {
    const whole = boxOf(this.#halvings[depth - 1]?.size ?? this.#size);
    const bounds = (depth === this.#halvings.length && this.#extent) || whole;
    return cellsUnder(box ?? whole, this.#resampler.pieceSide, bounds);
  }

  #keyOf(depth: number, { x, y }: Box): string {
    return [...this.#halvings.slice(0, depth).map(nameOf), x, y].join(' ');
  }
}
