import { numberAt, type Bytes } from '../../formats/bytes.js';
import type { Tags } from '../../formats/header.js';
import { D50, displayP3Icc, iccTagsOf, readIcc } from '../../formats/icc.js';
import { mixingOf, PROFILES, type ColorProfile } from '../../pixels/color-profile.js';
import { srgbCurve } from '../../pixels/srgb.js';
import { inverseOf, multiply, product } from '../../plan/filters/linear-system.js';
import { clamp } from '../../plan/geometry/box.js';

/** Display P3's primaries, sRGB's curve, RGB, full range. */
const P3_CODE_POINTS = [12, 13, 0, 1];
const CODE_POINTS = new Map([
  ['1,13,0,1', PROFILES.srgb],
  [P3_CODE_POINTS.join(), PROFILES['display-p3']],
]);

/** The `cICP` codes of the HDR transfer curves, PQ and HLG. */
const HDR_CURVES = [16, 18];

/** The two logarithmic curves, and that of digital cinema. */
const UNREADABLE_CURVES = [9, 10, 17];
const [LINEAR_CURVE, XYZ_PRIMARIES] = [8, 10];

/** By their code points, BT.2020 and Display P3, as `cHRM` would give them. They are too far from sRGB to be taken for it. */
const WIDE_PRIMARIES: Record<number, number[]> = {
  9: [31_270, 32_900, 70_800, 29_200, 17_000, 79_700, 13_100, 4600],
  12: [31_270, 32_900, 68_000, 32_000, 26_500, 69_000, 15_000, 6000],
};

/** From XYZ to the responses in which a change of white is a scaling. */
const BRADFORD = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

export function displayP3Tags(): Tags {
  return { icc: displayP3Icc(), pngColor: { cICP: Uint8Array.from(P3_CODE_POINTS) } };
}

/** What a file's values mean. Returns undefined if only a browser can tell, as for a profile of tables or for HDR. */
export function profileOf({ icc, pngColor: { cICP, gAMA, cHRM } = {} }: Tags): ColorProfile | undefined {
  // A PNG's chunks count in this order, and one that is not understood gives way to the next. For HDR, that would be a misreading.
  const known = cICP && CODE_POINTS.get(cICP.join());
  if (known || HDR_CURVES.includes(cICP?.[1] ?? 0)) return known;
  if (icc) return usable(readIcc(icc));
  if (!gAMA && !cHRM) return cICP ? nearestProfileTo(cICP) : PROFILES.srgb;
  const gamma = gAMA && numberAt(gAMA, 0, 4);
  const curves = gamma ? [0, 1, 2].map(() => (value: number) => value ** (100_000 / gamma)) : PROFILES.srgb.curves;
  const chromaticities = cHRM && Array.from({ length: 8 }, (_, n) => numberAt(cHRM, 4 * n, 4));
  return (
    usable({ curves, toXyz: chromaticities ? matrixOfChromaticities(chromaticities) : PROFILES.srgb.toXyz }) ??
    PROFILES.srgb
  );
}

/**
 * The profile of a `cICP` that has no other colour chunk to fall back on. Video's curves count as sRGB's, as they do
 * for readers that ignore the chunk.
 */
function nearestProfileTo([primaries = 0, curve = 0, , isFullRange]: Bytes): ColorProfile | undefined {
  if (primaries === XYZ_PRIMARIES || UNREADABLE_CURVES.includes(curve)) return undefined;
  const toLight = (value: number): number => {
    const share = isFullRange ? value : clamp((255 * value - 16) / 219, 0, 1);
    return curve === LINEAR_CURVE ? share : srgbCurve(share);
  };
  const wide = WIDE_PRIMARIES[primaries];
  return { curves: [toLight, toLight, toLight], toXyz: wide ? matrixOfChromaticities(wide) : PROFILES.srgb.toXyz };
}

/** A profile that we cannot read is valid only if it has lookup tables, which a browser can use. */
export function isSoundProfile(icc: Bytes): boolean {
  const tags = iccTagsOf(icc);
  return tags !== undefined && (tags.has('A2B0') || profileOf({ icc }) !== undefined);
}

function usable(profile: ColorProfile | undefined): ColorProfile | undefined {
  return profile && [mixingOf(profile, PROFILES.srgb), mixingOf(PROFILES.srgb, profile)].flat(2).every(Number.isFinite)
    ? profile
    : undefined;
}

/** Makes the matrix to XYZ from a `cHRM` chunk: x and y of white, red, green and blue, in hundred-thousandths. */
function matrixOfChromaticities(numbers: number[]): number[][] {
  const [white, ...primaries] = [0, 2, 4, 6].map((at) => {
    const [x, y] = [numbers[at]!, numbers[at + 1]!];
    return [x / y, 1, (100_000 - x - y) / y];
  }) as [number[], ...number[][]];
  const columns = [0, 1, 2].map((row) => primaries.map((primary) => primary[row]!));
  const strengths = multiply(inverseOf(columns), white);
  const [from, to] = [multiply(BRADFORD, white), multiply(BRADFORD, D50)];
  const adaptation = product(
    inverseOf(BRADFORD),
    BRADFORD.map((row, n) => row.map((share) => (share * to[n]!) / from[n]!)),
  );
  return product(
    adaptation,
    columns.map((row) => row.map((share, n) => share * strengths[n]!)),
  );
}
