import { halve } from '../../cpu/halve-pass.js';
import { resizedReader } from '../../cpu/resize-passes.js';
import { fastestWorkspace } from '../../cpu/simd-kernels.js';
import { drawTileOnCpu } from '../../cpu/tile-renderer.js';
import { pastePatch, type Patch } from '../../pixels/patch.js';
import { intersection, type Box } from '../../plan/geometry/box.js';
import type { Halving } from '../../plan/resize.js';
import { afterHalvings, type Rotation } from '../../plan/rotation.js';
import { tileForSkew, tilesIn } from '../../plan/tiling.js';
import type { Context2d } from '../../platform/canvas.js';
import type { Size } from '../../types.js';
import { bytesOf, type Piece, type Resampler } from './resampler.js';

interface CpuPiece extends Piece {
  patch: Patch;
}

/** It takes a few milliseconds at the strongest reduction that is left to the shears. */
const SLICE = { width: 320, height: 320 };

/** Only a strong reduction by `nearest` joins more than this. */
const MOST_IDLE_BYTES = 2 ** 24;

export class CpuResampler implements Resampler<CpuPiece> {
  readonly name = 'cpu';
  readonly readsBack = true;
  readonly pieceSide = 512;
  /** Used again for each join, as first touching new memory costs more than filling it. */
  #joined = new Uint8ClampedArray(0);

  sliceFor({ layout }: Rotation): Size {
    return tileForSkew(SLICE, layout);
  }

  load(picture: Context2d, box: Box): CpuPiece {
    return pieceOf(box, picture.getImageData(0, 0, box.width, box.height).data);
  }

  create(box: Box): CpuPiece {
    return pieceOf(box, new Uint8ClampedArray(bytesOf(box)));
  }

  join(pieces: CpuPiece[], box: Box): CpuPiece {
    const bytes = bytesOf(box);
    const memory = this.#joined.length < bytes ? new Uint8ClampedArray(bytes) : this.#joined;
    if (bytes <= MOST_IDLE_BYTES) this.#joined = memory;
    const joined = pieceOf(box, memory.subarray(0, bytes));
    for (const { patch } of pieces) pastePatch(joined.patch, patch, intersection(box, patch));
    return joined;
  }

  halve(halving: Halving, from: CpuPiece, to: CpuPiece, box: Box): void {
    halve(halving, from.patch, to.patch, box, fastestWorkspace());
  }

  render(rotation: Rotation, from: CpuPiece, box: Box, into: Context2d): void {
    const [rest, workspace] = [afterHalvings(rotation), fastestWorkspace()];
    const read = resizedReader(rest.resizes, from.patch, workspace);
    const result = into.createImageData(box.width, box.height);
    const { patch } = pieceOf(box, result.data);
    for (const tile of tilesIn(box, rest)) drawTileOnCpu(rest, tile, read(tile.reads), patch, workspace);
    into.putImageData(result, box.x, box.y);
  }

  dispose(): void {
    this.#joined = new Uint8ClampedArray(0);
  }
}

function pieceOf(box: Box, data: Uint8ClampedArray): CpuPiece {
  return { box, patch: { ...box, channels: 4, data }, bytes: bytesOf(box), dispose() {} };
}
