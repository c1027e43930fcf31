// A pool's worker that reports each read-back.
import { watchReadBacks } from './read-backs.js';
import 'shear-rotate/worker';

const { onGpu } = watchReadBacks((pixels) => postMessage({ readBack: pixels }));
addEventListener('message', ({ data }) => {
  // A straight bitmap has been brought into memory on the page.
  const { bitmap, straight } = data.source?.capture ?? {};
  if (bitmap && !straight) onGpu.add(bitmap);
});
