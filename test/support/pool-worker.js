// A user's own script for a pool. Its name says what is wrong with it, if anything.
import 'shear-rotate/worker';

if (self.name === 'no canvas') delete self.OffscreenCanvas;
if (self.name === 'no WebGL') {
  const { getContext } = OffscreenCanvas.prototype;
  OffscreenCanvas.prototype.getContext = function (kind, settings) {
    return kind === '2d' ? getContext.call(this, kind, settings) : null;
  };
}
addEventListener('message', ({ data }) => {
  if (data.call?.degrees === 13) throw new Error('unlucky');
});
postMessage(null);
