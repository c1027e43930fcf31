import { onTestFinished } from 'vitest';

const traitsOf = (format) => ({
  across: format.startsWith('I444') ? 1 : 2,
  down: /^I420|NV12/.test(format) ? 2 : 1,
  count: format.includes('A') ? 4 : 3,
  Data: /P1/.test(format) ? Uint16Array : Uint8Array,
});

export const mostOf = (format) => 2 ** Number(/P(\d+)/.exec(format)?.[1] ?? 8) - 1;

/** A frame whose samples are `sampleAt(plane, x, y)`, at their centres in the luma's pixels. */
export function planarFrame(format, width, height, sampleAt, init = {}) {
  const { across, down, count, Data } = traitsOf(format);
  const planes = Array.from({ length: count }, (_, plane) => {
    const [stepX, stepY] = plane === 1 || plane === 2 ? [across, down] : [1, 1];
    const columns = Math.ceil(width / stepX);
    return Array.from({ length: columns * Math.ceil(height / stepY) }, (_, i) =>
      Math.round(sampleAt(plane, ((i % columns) + 0.5) * stepX, (Math.floor(i / columns) + 0.5) * stepY)),
    );
  });
  const samples = format === 'NV12' ? [planes[0], planes[1].flatMap((cb, i) => [cb, planes[2][i]])] : planes;
  const size = { codedWidth: width, codedHeight: height };
  return closedLater(new VideoFrame(Data.from(samples.flat()), { format, ...size, timestamp: 0, ...init }));
}

export function closedLater(frame) {
  onTestFinished(() => frame.close());
  return frame;
}

/** Those of these formats that this browser lets a page make. */
export function formatsHere(formats) {
  return formats.filter((format) => {
    try {
      new VideoFrame(new Uint8Array(32), { format, codedWidth: 2, codedHeight: 2, timestamp: 0 }).close();
      return true;
    } catch {
      return false;
    }
  });
}

/** Rasters of one channel, each with the luma's pixels from one of its samples to the next. */
export async function planesOf(frame) {
  const { Data } = traitsOf(frame.format);
  const buffer = new ArrayBuffer(frame.allocationSize());
  const layout = await frame.copyTo(buffer);
  return layout.map(({ offset, stride }, n) => {
    const data = new Data(buffer.slice(offset, layout[n + 1]?.offset));
    const width = stride / Data.BYTES_PER_ELEMENT;
    const height = data.length / width;
    const [stepX, stepY] = [frame.visibleRect.width / width, frame.visibleRect.height / height];
    return { width, height, channels: 1, data, stepX, stepY };
  });
}
