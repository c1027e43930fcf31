import { createRequire } from 'node:module';
import { build, parseAst } from 'vite';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../support/cases.js';

const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** As in docs/browsers.md. */
const LOWEST = { chrome: 85, firefox: 93, safari: 15, safari_ios: 15 };

/** Each is looked for before it is used, or belongs to one that is. */
const GUARDED =
  `CompressionStream WritableStream getWriter pipeTo writable ready TransformStream WritableStreamDefaultWriter
  ImageDecoder completed isTypeSupported selectedTrack tracks OffscreenCanvas convertToBlob
  VideoFrame allocationSize clone codedWidth copyTo displayHeight displayWidth format fullRange visibleRect
  requestVideoFrameCallback cancelVideoFrameCallback
  blendEquationSeparateiOES blendFuncSeparateiOES colorMaskiOES disableiOES enableiOES clipControlEXT drawingBufferFormat
  colorSpace drawingBufferColorSpace unpackColorSpace loading reason structuredClone captureStackTrace`.split(/\s+/);

/** Properties of our own that a late API has too. The type checker holds the source to ES2021, so none of these is that API's. */
const OURS =
  'animated at bytes chunks content dispose error grow kind matrix memory metadata orientation role rotation state take use'.split(
    ' ',
  );

/** Syntax that those browsers lack, by how it looks in a tree. */
const LATE_SYNTAX = {
  'a static block': (node) => node.type === 'StaticBlock',
  '#name in': (node) => node.type === 'BinaryExpression' && node.left.type === 'PrivateIdentifier',
  'a lookbehind or a late flag': (node) =>
    node.regex && (/\(\?<[=!]/.test(node.regex.pattern) || /[dv]/.test(node.regex.flags)),
  using: (node) => node.kind?.includes?.('using'),
  'a loop over a stream': (node) =>
    node.type === 'ForOfStatement' && node.await && node.right.type !== 'CallExpression',
};

const nodes = [];
beforeAll(async () => {
  const [{ output }] = [await build({ mode: 'single-file', logLevel: 'error', build: { write: false } })].flat();
  const visit = (node) => {
    if (node?.type) nodes.push(node);
    if (node && typeof node === 'object') Object.values(node).forEach(visit);
  };
  visit(parseAst(output[0].code));
});

function isLate({ __compat: { support } }, lowest = LOWEST) {
  return Object.entries(lowest).some(([browser, version]) =>
    [support[browser] ?? []]
      .flat()
      .every(
        (entry) =>
          entry.flags || entry.prefix || !(parseFloat(String(entry.version_added).replace('≤', '')) <= version),
      ),
  );
}

/** The names in the package that some API has, where none of that name is old enough. A name cannot say whose it is. */
function lateNames(owners, lowest) {
  const features = new Map();
  for (const [owner, members] of owners) {
    for (const [name, feature] of [[owner, members], ...Object.entries(members)]) {
      const key = name.replace(/_static$/, '');
      if (feature.__compat) features.set(key, [...(features.get(key) ?? []), feature]);
    }
  }
  const named = (node) =>
    node.type === 'MemberExpression' && !node.computed
      ? node.property
      : node.type === 'Identifier' && /^[A-Z]...|^structuredClone$/.test(node.name) && node;
  const used = new Set(nodes.map(named).flatMap((node) => (node.type === 'Identifier' ? node.name : [])));
  return [...used]
    .filter((name) => !OURS.includes(name) && features.get(name)?.every((feature) => isLate(feature, lowest)))
    .sort();
}

test("every API in the package is in the lowest browsers, by MDN's data, or is guarded", () => {
  const ours =
    /^(Abort|Blob|Canvas|Compression|Decompression|Document$|Element$|Event|HTML(Canvas|Image|Media|Video)|Image|Message|Offscreen|Performance$|Readable|Text[DE]|Transform|URL$|Video|WebGL|Window$|Worker$|Writable|structuredClone|KHR|OES|EXT)/;
  const owners = [
    ...Object.entries(data.api).filter(([name]) => ours.test(name)),
    ...Object.entries(data.javascript.builtins).filter(([name]) => name !== 'Temporal'),
  ];
  expect(lateNames(owners)).toEqual(GUARDED.toSorted());
});

test('every piece of syntax is too', () => {
  const { classes, operators } = data.javascript;
  expect(
    [classes.private_class_methods, classes.public_class_fields, operators.nullish_coalescing_assignment].filter(
      (feature) => isLate(feature),
    ),
  ).toEqual([]);
  expect(Object.keys(LATE_SYNTAX).filter((name) => nodes.some(LATE_SYNTAX[name]))).toEqual([]);
});

test('every built-in that it uses is in Node 20.0', () => {
  expect(
    lateNames(
      Object.entries(data.javascript.builtins).filter(([name]) => name !== 'Temporal'),
      { nodejs: 20 },
    ),
  ).toEqual([]);
});

test('it loads with no TransformStream, and RotationStream says what is lacking', async () => {
  vi.stubGlobal('TransformStream', undefined);
  vi.resetModules();
  onTestFinished(() => vi.resetModules());
  const { RotationStream } = await import('shear-rotate');
  vi.unstubAllGlobals();
  expect(() => new RotationStream(1)).toThrow(refusal('no-webgl2', 'TransformStream'));
});
