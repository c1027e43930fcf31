import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type UserConfig } from 'vite';
import { compileAssembly } from './scripts/compile-assembly.js';
import { stripShaders } from './scripts/strip-shaders.js';
import { linkWorkerFile, WORKER_FILE } from './scripts/worker-file.js';

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const entry = inProject('src/index.ts');

/** The demo, the tests and the benchmark import the package by its name, as users do. */
export const resolve = {
  alias: [
    { find: /^shear-rotate$/, replacement: entry },
    { find: /^shear-rotate\/(\w+)$/, replacement: inProject('src/hosts/$1.ts') },
  ],
};

/** What the source needs in order to run, wherever it is used. */
export const plugins = [stripShaders, compileAssembly];

/** One file a module, so that a bundler drops whole modules that a program does not use. */
const modules: UserConfig = {
  plugins: [...plugins, linkWorkerFile],
  // A first `npm test` builds this, and a list of its files would fill five screens.
  logLevel: 'warn',
  build: {
    lib: {
      entry: [
        entry,
        ...['canvas', 'pool', 'three', 'postprocessing', 'pixi'].map((host) => inProject(`src/hosts/${host}.ts`)),
      ],
      formats: ['es'],
      fileName: (_, name) => `${name.replace(/\?.*/, '')}.js`,
    },
    minify: false,
    rolldownOptions: {
      external: ['color-name', 'fflate', 'twgl.js', 'pixi.js', 'postprocessing', /^three(\/|$)/],
      checks: { bundlerTimings: false },
      output: { preserveModules: true, preserveModulesRoot: 'src' },
    },
  },
};

/** For a plain `<script type="module">` and for a worker: the dependencies are inside. */
const inOneFile = (source: string, name: string): UserConfig => ({
  plugins: [...plugins, linkWorkerFile],
  build: {
    lib: { entry: inProject(source), formats: ['es'], fileName: () => name },
    emptyOutDir: false,
    rolldownOptions: {
      output: { minify: true, codeSplitting: false, comments: { legal: true, annotation: false, jsdoc: false } },
    },
  },
});

/** Markup that pages share stands once, in the file under demo/ that an `<!-- include … -->` names. */
const withIncludes = (html: string): string =>
  html.replace(/<!-- include (\S+) -->/g, (_, path: string) =>
    withIncludes(readFileSync(inProject(`demo/${path}`), 'utf8')),
  );

const demo = (): UserConfig => ({
  root: inProject('demo'),
  base: './',
  resolve,
  plugins: [...plugins, { name: 'includes', transformIndexHtml: { order: 'pre', handler: withIncludes } }],
  worker: { format: 'es', plugins: () => plugins },
  server: { host: '127.0.0.1' },
  build: {
    outDir: inProject('site'),
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: readdirSync(inProject('demo'))
        .filter((name) => name.endsWith('.html'))
        .map((name) => inProject(`demo/${name}`)),
    },
  },
});

const LIBRARY_MODES: Record<string, UserConfig> = {
  modules,
  'single-file': inOneFile('src/single-file.ts', 'shear-rotate.min.js'),
  worker: inOneFile('src/hosts/worker.ts', WORKER_FILE),
};

export default defineConfig(({ mode }) => LIBRARY_MODES[mode] ?? demo());
