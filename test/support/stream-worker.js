import { RotationStream } from 'shear-rotate';

self.addEventListener('message', async ({ data: frame }) => {
  try {
    const { readable, writable } = new RotationStream(180);
    void writable.getWriter().write(frame);
    const { value } = await readable.getReader().read();
    self.postMessage(value, [value]);
  } catch (error) {
    self.postMessage(String(error));
  }
});
