// Written against e01db95. It must never be edited: see docs/contributing.md.
import { findTilt, rotate, rotateToBlob, type Tilt } from 'shear-rotate';
import { RotationPool } from 'shear-rotate/pool';
import { BLUE, expectNear, expectSame, halves, pixelAt, RED } from '../support.js';

const [width, height] = [600, 600];
const data = new Uint8Array(width * height).map((_, n) => (Math.floor(n / width) % 20 < 6 && n % 9 < 6 ? 0 : 255));
const page = await rotate({ width, height, channels: 1, data }, 3, { size: 'same', background: 'white' });
const tilt: Tilt = await findTilt(page, { maxDegrees: 10 });
expectSame('a tilt', [Math.round(tilt.degrees), tilt.confidence > 0], [3, true]);

const pool = new RotationPool({ workers: 1 });
const turned = await pool.rotate(halves(32, 32), 90);
expectNear('a pool', [...pixelAt(turned, 16, 4), ...pixelAt(turned, 16, 28)], [...RED, ...BLUE]);
expectSame("a pool's tilt", await pool.findTilt(page, { maxDegrees: 10 }), tilt);
const file = await pool.rotateToBlob(await rotateToBlob(page, 0), 90, { lossless: 'auto', density: 300 });
expectSame("a pool's file", file.type, 'image/png');
pool.dispose();
