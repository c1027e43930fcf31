// sRGB's curve, from a level to light and back. It shares nothing with the library.
export const toLight = (level) => (level <= 10.31 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4);
export const toLevel = (light) => (light <= 0.0031308 ? 3294.6 * light : 255 * (1.055 * light ** (1 / 2.4) - 0.055));
