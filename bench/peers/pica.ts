import type pica from 'pica';

/** From a file to a JPEG file. */
export async function reducedByPica(resizer: ReturnType<typeof pica>, file: Blob, width: number): Promise<Blob> {
  const bitmap = await createImageBitmap(file);
  const size = { width, height: Math.round((width * bitmap.height) / bitmap.width) };
  const canvas = await resizer.resize(bitmap, Object.assign(document.createElement('canvas'), size));
  bitmap.close();
  return resizer.toBlob(canvas, 'image/jpeg', 0.92);
}
