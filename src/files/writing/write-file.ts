import type { Tags } from '../../formats/header.js';
import type { PngForm } from '../../formats/png.js';
import { rasterWriter, type BandWriter } from '../../pixels/band-writer.js';
import { contentOf, type Content } from '../../pixels/channels.js';
import { encodingOf, type Encoding } from '../../pixels/pixels.js';
import type { Color } from '../../plan/edges.js';
import type { Size } from '../../types.js';
import { browserWriter, type Format } from '../browser-codecs/browser-encoder.js';
import { pngFile, pngWriter } from '../png-codec/png-encoder.js';
import { resolveIndices } from '../png-codec/png-indices.js';
import { indexPacking } from '../png-codec/png-packing.js';
import type { OnRows } from '../png-codec/png-rows.js';
import { Survey } from '../png-codec/png-survey.js';

/** A result that is about to be made. */
export interface Outgoing {
  size: Size;
  encoding: Encoding;
  content: Content;
  /** The one that a PNG should keep. */
  form: PngForm | undefined;
  tags: Tags;
}

export function fileWriter(
  { size, encoding, content, form, tags }: Outgoing,
  format: Format,
  onRows: OnRows,
): BandWriter<Blob> {
  if (format.type !== 'image/png') return browserWriter(size, encoding, content, format, tags);
  return pngWriter(size, encoding, new Survey(encoding.depth === 16 ? 16 : 8, content, form, tags.icc), tags, onRows);
}

/** For an indexed PNG's turned indices. They are all held, as the last may decide which one the background gets. */
export function indicesWriter(
  { size, encoding, form, tags }: Omit<Outgoing, 'content'>,
  background: Color | number,
  onRows: OnRows,
): BandWriter<Blob> {
  const turned = rasterWriter(size, encoding);
  return {
    ...turned,
    async finish() {
      const { picture, form: kept } = resolveIndices(await turned.finish(), form!, background);
      const file = kept
        ? pngFile(size, indexPacking(kept.depth, kept.palette!), tags, onRows)
        : pngWriter(size, encodingOf(picture), new Survey(8, contentOf(picture), undefined, tags.icc), tags, onRows);
      return file.write(picture).then(file.finish).finally(file.close);
    },
  };
}
