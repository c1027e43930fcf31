import { rotateToBlob } from 'shear-rotate';

self.addEventListener('message', async ({ data: file }) => {
  self.postMessage(await rotateToBlob(file, 30, { filter: 'nearest', backend: 'webgl' }).catch(String));
});
