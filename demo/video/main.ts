import { byId, download, showProblem } from '../shared/site.ts';
import { readSettings } from './controls.ts';
import { startPreview } from './preview.ts';
import { streamClip } from './sample-clip.ts';
import { openCamera, play, stop } from './sources.ts';

const UNPLAYABLE = 'This browser cannot play that file as video. Try an MP4 or a WebM.';

const video = byId('video', HTMLVideoElement);
const picker = byId('file', HTMLInputElement);
const exportButton = byId('export', HTMLButtonElement);
const progress = byId('progress', HTMLProgressElement);

let current: File | 'clip' | 'camera' | 'unplayable';
/** Counts choices of source, so that a camera which opens late does not replace a newer one. */
let choices = 0;
let job: AbortController | undefined;

function showState(): void {
  for (const id of ['clip', 'camera']) byId(id, HTMLButtonElement).ariaPressed = String(current === id);
  exportButton.disabled = job !== undefined || current === 'camera' || current === 'unplayable';
  byId('exporting', HTMLElement).hidden = !job;
}

function choose(choice: typeof current, source: MediaStream | File): void {
  choices++;
  current = choice;
  if (choice !== source) picker.value = '';
  showProblem();
  showState();
  play(video, source);
}

async function chooseCamera(): Promise<void> {
  const turn = ++choices;
  const stream = await openCamera();
  if (turn === choices) choose('camera', stream);
  else stop(stream);
}

function refuseFile(): void {
  current = 'unplayable';
  showProblem(UNPLAYABLE);
  showState();
}

async function exportCurrent(): Promise<void> {
  const [source, settings, wasPlaying] = [current, readSettings(), !video.paused];
  job = new AbortController();
  const { signal } = job;
  progress.value = 0;
  showProblem();
  showState();
  video.pause(); // Leaves the processor to the export.
  try {
    // Mediabunny is most of this page's code, so it loads only when needed.
    const { exportFile } = await import('./export-file.ts');
    const file = source instanceof File ? source : await (await import('./sample-file.ts')).encodeClip(signal);
    const result = await exportFile(file, settings, {
      signal,
      onProgress: (fraction) => (progress.value = fraction),
      onWarning: showProblem,
    });
    download(result, result.name);
  } catch (error) {
    if (!signal.aborted) showProblem(`The export failed: ${(error as Error).message}`);
  } finally {
    job = undefined;
    showState();
    if (wasPlaying) video.play().catch(() => {});
  }
}

byId('clip', HTMLButtonElement).addEventListener('click', () => choose('clip', streamClip()));
byId('camera', HTMLButtonElement).addEventListener('click', () => chooseCamera().catch(showProblem));
picker.addEventListener('change', () => {
  const file = picker.files?.[0];
  if (file) choose(file, file);
});
video.addEventListener('error', refuseFile);
video.addEventListener('loadedmetadata', () => current instanceof File && video.videoWidth === 0 && refuseFile());
exportButton.addEventListener('click', exportCurrent);
byId('cancel', HTMLButtonElement).addEventListener('click', () => job?.abort());

try {
  choose('clip', streamClip());
  startPreview(video);
} catch (error) {
  showProblem(error);
}
