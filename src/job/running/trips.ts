import { MISSING_MARK } from '../../gpu/gl/formats.js';
import { pasteChannels } from '../../pixels/channels.js';
import { decodedColor, needsDecoding } from '../../pixels/light.js';
import { indexIn, pixelOf, unitsOf, type Patch } from '../../pixels/patch.js';
import { encodingOf } from '../../pixels/pixels.js';
import { narrowFromRgba, widenToRgba } from '../../pixels/rgba.js';
import type { Color } from '../../plan/edges.js';
import type { Box } from '../../plan/geometry/box.js';
import { activeKernel, type Rotation } from '../../plan/rotation.js';
import type { Raster } from '../../types.js';

type Texels = Uint8ClampedArray | Float32Array;

/** One trip of a picture through the GPU, as an RGBA texture. */
export interface Trip {
  format: 'rgba8' | 'rgba32f';
  background: Color;
  /** These convert to the texture's format and back. RGBA bytes need neither. */
  toTexels?: (source: Patch, box: Box, texels: Texels) => void;
  fromTexels?: (texels: Texels, result: Patch, box: Box) => void;
}

/**
 * Bytes go as RGBA, and so does any picture that is filtered. Deeper pixels that only move go as their bytes, four a trip: GLSL promises nothing
 * for NaN, subnormals or the sign of zero, and it cannot harm what it takes for colours.
 */
export function tripsOf(rotation: Rotation, like: Raster): Trip[] {
  const { background } = rotation;
  const encoding = encodingOf(like);
  if (encoding.depth === 8 && like.channels === 4) return [{ format: 'rgba8', background }];
  if (encoding.depth === 8) {
    return [
      {
        format: 'rgba8',
        background,
        toTexels: (source, box, data) => pasteChannels({ ...box, channels: 4, data }, source, box),
        fromTexels: (data, result, box) => pasteChannels(result, { ...box, channels: 4, data }),
      },
    ];
  }
  if (activeKernel(rotation)) {
    // The GPU decodes only bytes, as its polynomials are too rough for 16 bits.
    const isDecoded = needsDecoding(rotation.light, like);
    const scale = { full: 1, missing: MISSING_MARK, isDecoded };
    return [
      {
        format: 'rgba32f',
        background: isDecoded ? decodedColor(background) : background,
        toTexels: (source, box, texels) => widenToRgba(source, box, texels, scale),
        fromTexels: (texels, result, box) => narrowFromRgba(texels, result, box, scale),
      },
    ];
  }

  const pixel = unitsOf(pixelOf(background, like), 1);
  return Array.from({ length: Math.ceil(pixel.length / 4) }, (_, trip): Trip => {
    const bytes = pixel.subarray(4 * trip, 4 * trip + 4);
    const move = (patch: Patch, box: Box, texels: Texels, isOutward: boolean): void => {
      const data = unitsOf(patch.data, 1);
      for (let y = box.y, t = 0; y < box.y + box.height; y++) {
        let i = indexIn(patch, box.x, y) * patch.data.BYTES_PER_ELEMENT + 4 * trip;
        for (let x = 0; x < box.width; x++, i += pixel.length, t += 4) {
          for (let byte = 0; byte < bytes.length; byte++) {
            if (isOutward) texels[t + byte] = data[i + byte]!;
            else data[i + byte] = texels[t + byte]!;
          }
        }
      }
    };
    const [r = 0, g = 0, b = 0, a = 0] = bytes;
    return {
      format: 'rgba8',
      background: [r / 255, g / 255, b / 255, a / 255],
      toTexels: (source, box, texels) => move(source, box, texels, true),
      fromTexels: (texels, result, box) => move(result, box, texels, false),
    };
  });
}
