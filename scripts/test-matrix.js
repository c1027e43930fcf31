// Runs every test on every stack, with nothing left out.
import { PROJECT, run } from './run.js';

for (const script of ['test', 'test:llvmpipe', 'test:firefox', 'test:webkit'])
  run(PROJECT, 'npm', 'run', script, '--', '--mode=whole');
for (const script of ['test:plain-kernels', 'test:private', 'test:oldest-hosts']) run(PROJECT, 'npm', 'run', script);
