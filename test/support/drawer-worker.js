import { ImageDrawer } from 'shear-rotate/canvas';

self.addEventListener('message', ({ data: bitmap }) => {
  const context = new OffscreenCanvas(100, 80).getContext('2d');
  const isOurs = new ImageDrawer().drawImage(context, bitmap, 0, 0, 100, 80);
  self.postMessage([isOurs, context.getImageData(0, 0, 100, 80)]);
});
