export function drawn(
  width: number,
  height: number,
  draw: (context: CanvasRenderingContext2D) => void,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d', { willReadFrequently: true })!);
  return canvas;
}

export function pixelsOf(canvas: HTMLCanvasElement): ImageData {
  return canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
}

export function canvasOf(image: ImageData): HTMLCanvasElement {
  return drawn(image.width, image.height, (context) => context.putImageData(image, 0, 0));
}

export function figure(canvas: HTMLCanvasElement, caption: string): HTMLElement {
  const element = document.createElement('figure');
  element.append(canvas, Object.assign(document.createElement('figcaption'), { textContent: caption }));
  return element;
}
