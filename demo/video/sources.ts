/** Stops the last source, so that a camera's light goes off, and plays this one. */
export function play(video: HTMLVideoElement, source: MediaStream | File): void {
  if (video.srcObject instanceof MediaStream) stop(video.srcObject);
  URL.revokeObjectURL(video.src);
  video.removeAttribute('src');
  video.srcObject = source instanceof File ? null : source;
  if (source instanceof File) video.src = URL.createObjectURL(source);
  // A bad file is reported by the 'error' event, and a blocked autoplay leaves the play button.
  video.play().catch(() => {});
}

export function stop(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

const CAMERA_PROBLEMS: Record<string, string> = {
  NotAllowedError: "The camera was refused. Allow it in this site's settings, then try again.",
  NotFoundError: 'No camera was found. Connect one, or choose a file.',
};

export async function openCamera(): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error('The camera needs a page served over HTTPS or from localhost.');
  try {
    return await navigator.mediaDevices.getUserMedia({ video: true });
  } catch (cause) {
    const message = CAMERA_PROBLEMS[(cause as Error).name] ?? 'The camera did not start. Is another app using it?';
    throw new Error(message, { cause });
  }
}
