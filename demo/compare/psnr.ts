/**
 * Of a square's RGB, inside the central disc of radius 0.4 × side.
 * `truth` gives the right value at an index of the data, which lies at that distance from the centre.
 */
export function psnr({ data, width: side }: ImageData, truth: (index: number, radius: number) => number): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < data.length; i++) {
    const radius = Math.hypot(((i >> 2) % side) + 0.5 - side / 2, Math.floor((i >> 2) / side) + 0.5 - side / 2);
    if (i % 4 === 3 || radius > 0.4 * side) continue;
    sum += (data[i]! - truth(i, radius)) ** 2;
    count++;
  }
  return 10 * Math.log10((255 ** 2 * count) / sum);
}
