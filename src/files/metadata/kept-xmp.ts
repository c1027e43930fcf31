import type { Bytes } from '../../formats/bytes.js';
import { readXmp, valueOf, withValue, writeXmp, type XmpProperty } from '../../formats/xmp.js';
import { holdsPicture, type Change } from './change.js';

const ADOBE = 'http://ns.adobe.com/';
const ALL = /^/;

/**
 * The properties that are kept, by their usual prefix: words about the picture, and how it was taken. All else goes, as it may
 * describe the old pixels or a part of the file that is gone: regions, crops, panoramas, gain maps, depth maps and motion clips.
 */
const ALLOWED: Record<string, [namespace: string, names: RegExp]> = {
  dc: ['http://purl.org/dc/elements/1.1/', /^(?!format$)/],
  xmp: [`${ADOBE}xap/1.0/`, /Date$|^(CreatorTool|Identifier|Label|Nickname|Rating)$/],
  xmpRights: [`${ADOBE}xap/1.0/rights/`, ALL],
  xmpMM: [`${ADOBE}xap/1.0/mm/`, /^(Original)?DocumentID$/],
  plus: ['http://ns.useplus.org/ldf/xmp/1.0/', ALL],
  cc: ['http://creativecommons.org/ns#', ALL],
  Iptc4xmpCore: ['http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/', ALL],
  Iptc4xmpExt: ['http://iptc.org/std/Iptc4xmpExt/2008-02-29/', /^(?!ImageRegion|MaxAvail)/],
  photoshop: [
    `${ADOBE}photoshop/1.0/`,
    /^(AuthorsPosition|CaptionWriter|Category|City|Country|Credit|DateCreated|Headline|Instructions|Source|State|SupplementalCategories|TransmissionReference|Urgency)$/,
  ],
  lr: [`${ADOBE}lightroom/1.0/`, /Subject$/],
  digiKam: ['http://www.digikam.org/ns/1.0/', /^TagsList$|Label$/],
  tiff: [
    `${ADOBE}tiff/1.0/`,
    /^(Artist|Copyright|DateTime|Image(Description|Length|Width)|Make|Model|Orientation|Software)$|Resolution/,
  ],
  exif: [
    `${ADOBE}exif/1.0/`,
    /^(GPS|Date|Exposure|FNumber|ISO|Flash|FocalLength|Metering|LightSource|SubjectDistance|UserComment|WhiteBalance|Pixel.Dimension)|Value$/,
  ],
  exifEX: ['http://cipa.jp/exif/1.0/', /^(Body|Camera|Lens|PhotographicSensitivity)/],
  aux: [`${ADOBE}exif/1.0/aux/`, /^(Lens(ID|Info|SerialNumber)?|OwnerName|SerialNumber)$/],
};

/** A property's name under its usual prefix, if it is one that is kept. */
function allowedName({ namespace, name }: XmpProperty): string | undefined {
  const found = Object.entries(ALLOWED).find(([, allowed]) => allowed[0] === namespace && allowed[1].test(name));
  return found && `${found[0]}:${name}`;
}

/** Returns undefined if the packet is damaged, or nothing of it is kept. */
export function keptXmp(packet: Bytes, { size, swapsAxes, newDensity, orientation }: Change): Bytes | undefined {
  const descriptions =
    readXmp(
      packet,
      Object.entries(ALLOWED).map(([prefix, [namespace]]) => [prefix, namespace]),
    ) ?? [];
  const [x, y] = ['tiff:XResolution', 'tiff:YResolution'].map((wanted) =>
    descriptions.flatMap(({ properties }) => properties).find((property) => allowedName(property) === wanted),
  );
  const renewed: Record<string, string | number> = {
    'tiff:Orientation': orientation,
    'tiff:ImageWidth': size.width,
    'tiff:ImageLength': size.height,
    'exif:PixelXDimension': size.width,
    'exif:PixelYDimension': size.height,
    ...(swapsAxes && x && y && { 'tiff:XResolution': valueOf(y), 'tiff:YResolution': valueOf(x) }),
    ...(newDensity && {
      'tiff:XResolution': `${Math.round(100 * newDensity.x)}/100`,
      'tiff:YResolution': `${Math.round(100 * newDensity.y)}/100`,
      'tiff:ResolutionUnit': 2,
    }),
  };
  const keep = (property: XmpProperty): XmpProperty | [] => {
    const name = allowedName(property);
    // The last is what the decoder leaves of bytes that are not UTF-8.
    if (!name || holdsPicture(property.text) || property.text.includes('\ufffd')) return [];
    if (!(name in renewed)) return property;
    return valueOf(property) ? withValue(property, renewed[name]!) : [];
  };
  const kept = descriptions
    .map(({ scope, properties }) => ({ scope, properties: properties.flatMap(keep) }))
    .filter(({ properties }) => properties.length > 0);
  return kept.length > 0 ? writeXmp(kept) : undefined;
}
