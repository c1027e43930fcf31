import type OpenCv from '@techstark/opencv-js';
import scriptUrl from '@techstark/opencv-js/dist/opencv.js?url';
import type { RotationPlan } from 'shear-rotate';

/** Loads OpenCV.js, and returns its `warpAffine` with Lanczos4. */
export async function openCvLanczos(): Promise<(image: ImageData, plan: RotationPlan) => ImageData> {
  const script = Object.assign(document.createElement('script'), { src: scriptUrl });
  await new Promise((resolve) => document.head.appendChild(script).addEventListener('load', resolve));
  const { cv } = globalThis as unknown as { cv: typeof OpenCv };
  // The module is a thenable that resolves to itself, so it cannot be awaited.
  while (!cv.Mat) await new Promise((resolve) => setTimeout(resolve, 20));

  return (image, { width, height, matrix: [a, b, c, d], toOutput }) => {
    // OpenCV has pixel centres on whole numbers.
    const { x, y } = toOutput({ x: 0.5, y: 0.5 });
    const transform = cv.matFromArray(2, 3, cv.CV_64F, [a, c, x - 0.5, b, d, y - 0.5]);
    const source = cv.matFromImageData(image);
    const output = new cv.Mat();
    cv.warpAffine(source, output, transform, new cv.Size(width, height), cv.INTER_LANCZOS4);
    const result = new ImageData(new Uint8ClampedArray(output.data), width);
    for (const mat of [transform, source, output]) mat.delete();
    return result;
  };
}
