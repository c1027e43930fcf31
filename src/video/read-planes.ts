import { PatchMemory } from '../pixels/patch-memory.js';
import type { Patch } from '../pixels/patch.js';
import { ARRAY_CLASSES } from '../pixels/pixels.js';
import { chain, scaling, turnedSize } from '../plan/geometry/matrix.js';
import { ownTurnOf } from '../sources/video-frame.js';
import { frameOf, planarFormatOf, planesIn, type PlanarFormat, type Planes } from './planes.js';

const canMake = new Map<string, boolean>();

/** A browser may decode to formats of which it lets no page make a frame. */
function isWritable(format: PlanarFormat): boolean {
  if (!canMake.has(format.name)) {
    try {
      frameOf(planesIn(new PatchMemory(), { width: 2, height: 2 }, format), format).close();
      canMake.set(format.name, true);
    } catch {
      canMake.set(format.name, false);
    }
  }
  return canMake.get(format.name)!;
}

/** Copies the planes of a frame's visible part. Returns undefined if it has none, or if the browser keeps them to itself. */
export async function readPlanes(frame: VideoFrame, memory: PatchMemory): Promise<Planes | undefined> {
  const format = planarFormatOf(frame.format);
  if (!format || !isWritable(format)) return undefined;
  const planes = await copyPlanes(frame, format, memory).catch(() => undefined);
  if (!planes) return undefined;
  const turn = ownTurnOf(frame);
  const { width, height } = turnedSize(planes[0]!, Number(turn[0] === 0));
  return {
    planes: frame.format === 'NV12' ? [planes[0]!, ...splitChromas(planes[1]!, memory.input)] : planes,
    format,
    sampling: format.sampling,
    colorSpace: frame.colorSpace.toJSON(),
    toShown: chain(turn, scaling({ x: frame.displayWidth / width, y: frame.displayHeight / height })),
  };
}

/** Each plane's size follows from the layout, as Firefox rounds the chroma of an odd side down where the standard rounds it up. */
async function copyPlanes(frame: VideoFrame, { bits }: PlanarFormat, memory: PatchMemory): Promise<Patch[]> {
  const size = frame.allocationSize();
  const { buffer } = memory.patchFor({ x: 0, y: 0, width: size, height: 1 }, { channels: 1, depth: 8 }).data;
  const layout = await frame.copyTo(buffer);
  return layout.map(({ offset, stride }, plane) => {
    const Data = ARRAY_CLASSES[bits > 8 ? 16 : 8];
    const [width, height] = [stride / Data.BYTES_PER_ELEMENT, ((layout[plane + 1]?.offset ?? size) - offset) / stride];
    return { x: 0, y: 0, width, height, channels: 1, data: new Data(buffer as ArrayBuffer, offset, width * height) };
  });
}

/** As two channels of one raster, they would be taken for grey and alpha. */
function splitChromas({ width, height, data }: Patch, memory: PatchMemory): Patch[] {
  const both = memory.patchFor({ x: 0, y: 0, width, height }, { channels: 1, depth: 8 });
  const count = data.length / 2;
  return [0, 1].map((chroma) => {
    const own = both.data.subarray(chroma * count, (chroma + 1) * count);
    for (let i = 0; i < count; i++) own[i] = data[2 * i + chroma]!;
    return { ...both, width: width / 2, data: own };
  });
}
