// Runs in Node, for tests in a browser: sharp makes their files, and reads ours. Bytes travel as plain arrays.
import sharp from 'sharp';

export const sharpCommands = {
  /** `steps` are calls on an image, such as `['jpeg', { quality: 90 }]`. */
  async sharpMake(_, raw, bytes, steps) {
    const image = steps.reduce(
      (chain, [method, ...args]) => chain[method](...args),
      sharp(Uint8Array.from(bytes), { raw }),
    );
    return [...(await image.toBuffer())];
  },
  async sharpRead(_, bytes, options) {
    const image = sharp(Uint8Array.from(bytes), options);
    const { icc, exif, xmp, iptc, ...metadata } = await image.metadata();
    const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
    return {
      ...metadata,
      icc: icc && [...icc],
      exif: exif?.toString('latin1'),
      xmp: xmp?.toString(),
      iptc: iptc?.toString('latin1'),
      pixels: { ...info, data: [...data] },
    };
  },
};
