import { rotate } from 'shear-rotate';
import { testEdgePromises } from '../suites/edges.suite.js';
import { testFinestPromises } from '../suites/finest.suite.js';
import { testFramingPromises } from '../suites/framing.suite.js';
import { testLightPromises } from '../suites/light.suite.js';
import { testMatrixPromises } from '../suites/matrix.suite.js';
import { testThumbnailPromises } from '../suites/thumbnails.suite.js';
import { requireDrawing } from '../support/proof-of-drawing.js';

requireDrawing();

// The CPU keeps these promises too, and the other files here hold the GPU to the CPU. So not every stack runs this file.

const onGpu = (source, degrees, options) => rotate(source, degrees, { ...options, backend: 'webgl' });

testFinestPromises(onGpu);
testFramingPromises(onGpu);
testThumbnailPromises(onGpu);
testMatrixPromises(onGpu);
testLightPromises(onGpu);
testEdgePromises(onGpu);
