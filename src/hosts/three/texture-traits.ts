import {
  LinearFilter,
  NearestFilter,
  NoColorSpace,
  RedIntegerFormat,
  RGBAIntegerFormat,
  RGIntegerFormat,
  UnsignedByteType,
  type Texture,
} from 'three';
import { isObject, mustBe } from '../../request/checks/values.js';
import type { Size } from '../../types.js';
import type { ColorPath } from './background.js';
import { formatOf } from './targets.js';

// What a three.js texture says about its picture.

const NOT_FLAT = [
  'isCubeTexture',
  'isData3DTexture',
  'isDataArrayTexture',
  'isCompressedArrayTexture',
  'isCompressedCubeTexture',
  'isDepthTexture',
  'isExternalTexture',
];
const INTEGER_FORMATS: unknown[] = [RedIntegerFormat, RGIntegerFormat, RGBAIntegerFormat];

export function checkTexture(texture: Texture): void {
  const flags = texture as unknown as Record<string, unknown>;
  if (!isObject(flags) || !flags.isTexture) throw mustBe('invalid-source', 'texture', 'a three.js Texture', texture);
  const kind =
    NOT_FLAT.find((name) => flags[name])?.slice(2) ?? (INTEGER_FORMATS.includes(texture.format) && 'integer format');
  if (kind) throw mustBe('invalid-source', 'texture', 'a 2-D colour texture that three.js uploads or draws', kind);
  formatOf(texture);
}

/** Returns undefined while there is no picture, as when a loader is still at work. */
export function pictureSizeOf({ image }: Texture): Size | undefined {
  const sides = (image ?? {}) as Record<string, number | undefined>;
  const width = Math.floor(sides.videoWidth ?? sides.displayWidth ?? sides.naturalWidth ?? sides.width ?? 0);
  const height = Math.floor(sides.videoHeight ?? sides.displayHeight ?? sides.naturalHeight ?? sides.height ?? 0);
  return width * height > 0 ? { width, height } : undefined;
}

/** Whether its first row is the picture's bottom one. WebGL draws from the bottom up. */
export function isBottomUp(texture: Texture): boolean {
  return texture.flipY || texture.isRenderTargetTexture || 'isFramebufferTexture' in texture;
}

/** Bytes with no colour space are data, such as normals, so a CSS colour goes into them as it is. */
export function colorPathOf(texture: Texture): ColorPath {
  return {
    isDecoded: formatOf(texture) === 'srgb8',
    isEncoded: texture.colorSpace !== NoColorSpace || texture.type !== UnsignedByteType,
    isPremultiplied: false,
  };
}

/** The settings that make another texture look like this one in a material. */
export function settingsOf(texture: Texture): Partial<Texture> {
  const { type, colorSpace, premultiplyAlpha, minFilter, magFilter, anisotropy, wrapS, wrapT, channel } = texture;
  const generateMipmaps = minFilter !== NearestFilter && minFilter !== LinearFilter;
  return {
    type,
    colorSpace,
    premultiplyAlpha,
    minFilter,
    magFilter,
    anisotropy,
    wrapS,
    wrapT,
    channel,
    generateMipmaps,
  };
}
