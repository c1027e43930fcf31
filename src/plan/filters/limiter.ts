// Linear light has no upper bound, so a filter's ringing can outweigh the picture beside a lamp. Each pass therefore holds a
// pixel near the least and the greatest of the taps under the kernel's main lobe. Some slack must remain, as a wave's true
// crest lies between its samples. Alpha gets none.
//
// assembly/line-kernels.ts imports this file too, so it holds nothing but numbers.

/** How far a colour may fall below the least tap, as a share of it. Three passes take level 141 to 122 at worst. */
export const SLACK_BELOW = 0.1;

/** The same above the greatest. Three passes take level 141 to 150 at worst. */
export const SLACK_ABOVE = 0.045;

/** Colour has no slack left once alpha is held back by this much. Else an object would get a rim of another colour. */
export const ALPHA_TOLERANCE = 0.002;

/** The four passes of `finest` each get this share of the slack, and so stay within the same bounds. */
export const FINE_SLACK = 0.75;
