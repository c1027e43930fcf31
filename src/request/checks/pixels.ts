import { RotationError } from '../../errors.js';
import { isPixels } from '../../pixels/pixels.js';
import { classOf } from '../../platform/class-of.js';
import type { Pixels, Raster } from '../../types.js';
import { checkSize, mustBe, unknownSourceError } from './values.js';

const PIXEL_CLASSES = ['Uint8ClampedArray', 'Uint8Array', 'Float32Array'];
const CHANNEL_NAMES = ['', 'grey', 'grey and alpha', 'RGB', 'RGBA'];

/** Checks a source for the entry points that take only RGBA. */
export function checkPixels(source: Pixels): Raster {
  return checkData(source, 4, PIXEL_CLASSES, () => 'expand it to RGBA');
}

/**
 * With no `channels`, it is `Pixels`. So is data of RGBA's length with a stray `channels`, such as a JPEG's metadata brings.
 * With 1 or 2, that length is more likely to be wider samples in a `Buffer`, and is refused.
 */
export function checkRaster(source: Pixels | Raster): Raster {
  if (!isPixels(source)) throw unknownSourceError('pixels: { width, height, data }', source);
  const { channels: stated } = source as Partial<Raster>;
  const isRgba = stated !== 1 && stated !== 2 && source.data?.length === 4 * source.width * source.height;
  const channels = isRgba && stated !== undefined ? 4 : stated;
  if (channels !== undefined && ![1, 2, 3, 4].includes(channels))
    throw mustBe('invalid-source', 'source.channels', '1, 2, 3 or 4', channels);
  if (!channels && classOf(source.data) === 'Uint16Array')
    throw mustBe('invalid-source', 'source.channels', '1, 2, 3 or 4 with a Uint16Array', channels);
  return checkData(source, channels ?? 4, [...PIXEL_CLASSES, 'Uint16Array'], (found) => `give channels: ${found}`);
}

function checkData(
  source: Pixels | Raster,
  channels: Raster['channels'],
  classes: string[],
  adviceFor: (channels: number) => string,
): Raster {
  const size = checkSize('invalid-source', 'source', source);
  const { data } = source;
  if (!classes.includes(classOf(data)))
    throw mustBe('invalid-source', 'source.data', `a ${classes.join(' or a ')}`, data);

  const area = size.width * size.height;
  const found = data.length / area;
  if (found === channels)
    return { ...size, channels, data, ...('colorSpace' in source && { colorSpace: source.colorSpace }) };
  const hint =
    found === 0
      ? 'If its buffer was transferred, pass a copy.'
      : CHANNEL_NAMES[found]
        ? `That looks like ${CHANNEL_NAMES[found]}: ${adviceFor(found)}.`
        : 'Check the width, the height and the depth, and remove any padding between rows.';
  throw new RotationError(
    'invalid-source',
    `source.data has length ${data.length}, but ${size.width}×${size.height} ${CHANNEL_NAMES[channels]} needs ${channels * area}. ${hint}`,
  );
}
