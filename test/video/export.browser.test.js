import * as media from 'mediabunny';
import { levelClip } from 'virtual:video/2';
import { expect, test } from 'vitest';
import { clipOf } from '../support/clips.js';
import { formatsHere, planarFrame, planesOf } from '../support/planes.js';

const open = (file) =>
  new media.Input({ source: new media.BlobSource(file), formats: media.ALL_FORMATS }).getPrimaryVideoTrack();

/** Green, red, blue and grey in BT.709. */
const QUARTERS = [
  [146, 70, 60],
  [72, 111, 203],
  [52, 203, 121],
  [126, 128, 128],
];

/** The size that the browser shows, and the colours near the four corners. */
async function cornersOf(file) {
  const { canvas } = await new media.CanvasSink(await open(file)).getCanvas(0);
  const { width, height } = canvas;
  const at = ([x, y]) => [...canvas.getContext('2d').getImageData(x * width, y * height, 1, 1).data];
  return {
    width,
    height,
    colors: [
      [0.1, 0.1],
      [0.9, 0.1],
      [0.1, 0.9],
      [0.9, 0.9],
    ].map(at),
  };
}

/** As ffmpeg takes it, for which a VP9 stream's own word outweighs its container's. */
async function matrixOf(file) {
  const track = await open(file);
  if ((await track.getCodec()) !== 'vp9') return (await track.getColorSpace()).matrix;
  const { data } = await new media.EncodedPacketSink(track).getFirstPacket();
  return ['unknown', 'bt601', 'bt709'][data[4] >> 5];
}

test.each([
  ['landscape', {}, 1920],
  ['portrait', { rotation: 90 }, 1080],
  ['mirrored portrait', { rotation: 270, flip: true }, 1080],
])("the manual's recipe keeps a %s clip's size, view and colours", async (_, tags, width) => {
  // Away from the corners it is dark, so a result that is cropped too much shows.
  const sampleAt = (plane, x, y) => (Math.abs(x - 96) < 56 ? [16, 128, 128] : QUARTERS[(x > 96) + 2 * (y > 54)])[plane];
  const clip = await clipOf(planarFrame('I420', 192, 108, sampleAt), { codec: 'vp8', width: 1920, height: 1080 }, tags);
  const saved = await levelClip(clip, -2);
  const [before, after] = [await cornersOf(clip), await cornersOf(saved)];
  expect([after.width, after.height, await matrixOf(saved)]).toEqual([width, 3000 - width, 'bt709']);
  const gaps = after.colors.flat().map((level, i) => Math.abs(level - before.colors.flat()[i]));
  expect(Math.max(...gaps)).toBeLessThanOrEqual(4);
});

test.each(formatsHere(['I420P10']))('and a portrait clip in %s keeps its depth and its HDR', async (format) => {
  const colorSpace = { primaries: 'bt2020', transfer: 'hlg', matrix: 'bt2020-ncl', fullRange: false };
  // A level that 8 bits cannot hold.
  const frame = planarFrame(format, 128, 72, (plane) => [602, 512, 512][plane], { colorSpace });
  const clip = await clipOf(frame, { codec: 'vp09.02.10.10', width: 128, height: 72 }, { rotation: 90 });
  const sample = await new media.VideoSampleSink(await open(await levelClip(clip, 3))).getSample(0);
  const saved = sample.toVideoFrame();
  expect([saved.format, saved.displayWidth, saved.colorSpace.toJSON()]).toEqual([format, 72, colorSpace]);
  expect((await planesOf(saved))[0].data[5000]).toBeCloseTo(602, -0.4);
  for (const held of [saved, sample]) held.close();
});
