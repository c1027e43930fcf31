import type { Bytes } from '../../formats/bytes.js';
import { isFrameHeader, segmentsOf, START_OF_SCAN } from '../../formats/jpeg-segments.js';
import { appOf } from '../../formats/jpeg.js';
import { readAndClose, type PatchReader } from '../../pixels/patch-reader.js';
import { canvasReadbackIsExact } from '../../platform/canvas.js';
import { areEqual } from '../../platform/known-bytes.js';
import { ownTurnOf } from '../../sources/video-frame.js';
import { snapshotOf } from '../../sources/snapshot.js';
import type { Point, Size } from '../../types.js';
import { orientationOf } from '../inspecting/orientation.js';
import { jpegKernels } from './jpeg-kernels.js';
import { noiseJpeg } from './noise-jpeg.js';
import { planesReader } from './planes-reader.js';

// The fast way to read a JPEG. The decoder's own planes take less than half the time and the memory of a bitmap and a canvas.

/** The format of the planes, by the sampling factors of a JPEG's three components. */
const FORMATS: Record<string, { format: VideoPixelFormat; sampling: Point }> = {
  '34,17,17': { format: 'I420', sampling: { x: 2, y: 2 } },
  '33,17,17': { format: 'I422', sampling: { x: 2, y: 1 } },
  '17,17,17': { format: 'I444', sampling: { x: 1, y: 1 } },
};

type Planar = (typeof FORMATS)[string];

/** libjpeg does not interpolate the chroma of a picture that is only a few pixels wide. */
const LEAST_WIDTH = 8;

const verdicts = new Map<Planar, Promise<boolean>>();

/**
 * Returns undefined unless the planes give exactly the pixels that a bitmap of these bytes would show in sRGB. So whatever is
 * wrong with a file is left for the bitmap to find.
 */
export async function openPlanes(bytes: Bytes, size: Size): Promise<PatchReader | undefined> {
  const planar = planarOf(bytes);
  if (!planar || size.width < LEAST_WIDTH || typeof ImageDecoder === 'undefined') return undefined;
  if (!jpegKernels() || !canvasReadbackIsExact()) return undefined;
  if (!verdicts.has(planar))
    verdicts.set(
      planar,
      tryPlanes(planar).catch(() => false),
    );
  return (await verdicts.get(planar)) ? decodePlanes(bytes, size, planar).catch(() => undefined) : undefined;
}

/** None for a file with a profile, which only the bitmap applies. */
function planarOf(bytes: Bytes): Planar | undefined {
  let planar: Planar | undefined;
  for (const segment of segmentsOf(bytes)) {
    const { marker, body } = segment;
    if (marker === START_OF_SCAN) return planar;
    if (appOf(segment) === 'icc') break;
    if (isFrameHeader(marker)) planar = FORMATS[body.filter((_, i) => i > 6 && i % 3 === 1).join()];
  }
  return undefined;
}

async function decodePlanes(data: Bytes, size: Size, { format, sampling }: Planar): Promise<PatchReader | undefined> {
  const decoder = new ImageDecoder({ data, type: 'image/jpeg' });
  const { image } = await decoder.decode().finally(() => decoder.close());
  const { visibleRect } = image;
  if (image.format !== format || visibleRect?.width !== size.width || visibleRect.height !== size.height)
    return void image.close();
  // The browser's reading of the EXIF, which a damaged block may make differ from ours.
  return planesReader(image, size, sampling, orientationOf(ownTurnOf(image)));
}

/** Whether this browser gives such planes, and whether they come out as its bitmap does. */
async function tryPlanes(planar: Planar): Promise<boolean> {
  // Odd sides, which end within a sample of chroma.
  const size = { width: 16 * planar.sampling.x - 1, height: 16 * planar.sampling.y - 1 };
  const bytes = noiseJpeg(size, planar.sampling);
  const fast = await decodePlanes(bytes, size, planar);
  if (!fast) return false;
  return areEqual(
    await readAndClose(fast),
    await readAndClose(snapshotOf({ bitmap: await createImageBitmap(new Blob([bytes])) }, 'srgb')),
  );
}
