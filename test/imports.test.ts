import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reachable } from './support/flood-fill.js';
import { ROOT } from './support/project.js';

// A file may import from its own layer and from earlier ones.
const TOPICS = ['label', 'graph', 'measure', 'topology', 'masks', 'regions', 'paint'];
const CORE_LAYERS = ['support', 'simd', 'image', 'grid', 'geometry', ...TOPICS].map((name) => `core/${name}`);
const NATIVE_LAYERS = [...CORE_LAYERS, 'jobs', 'node', 'web', 'test'];
const LIB_LAYERS = [
  'support',
  'host',
  'image',
  ...TOPICS,
  'index.ts',
  'pure',
  'web',
  'io',
  'plot',
  'zarr',
  'cli',
];
const MAY_USE_NODE = ['host', 'io', 'plot', 'zarr', 'cli', 'label/component-stream.ts'];

const STRING_OR_COMMENT = /('(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*")|\/\/.*|\/\*[\s\S]*?\*\//g;
const INCLUDE = /^\s*#\s*include\s*["<](.+?)[">]/gm;
const IMPORT = /\b(?:from\s+|import\s+|(?:import|require)\(\s*)'([^'\n]+)'/g;

const isIn = (file, place) => file === place || file.startsWith(`${place}/`);

/** Each source file of a folder, with its code and the names that it imports, types included. */
function readSources(folder, extension, statement) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => extension.test(file));
  return files.map((file) => {
    const code = readFileSync(join(ROOT, folder, file), 'utf8').replace(STRING_OR_COMMENT, '$1');
    return {
      file: file.replaceAll('\\', '/'),
      code,
      names: [...code.matchAll(statement)].map(([, name]) => name),
    };
  });
}

/** For each file, the others of the same sources that it imports. */
function importGraph(sources) {
  const files = new Set(sources.map(({ file }) => file));
  const candidates = (file, name) => [name, posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts')];
  return new Map(
    sources.map(({ file, names }) => [
      file,
      names.flatMap((name) => candidates(file, name).find((path) => files.has(path)) ?? []),
    ]),
  );
}

const native = readSources('native', /\.(cpp|h)$/, INCLUDE);
const lib = readSources('lib', /\.ts$/, IMPORT);

describe.each([
  ['native', importGraph(native), NATIVE_LAYERS, ['core/label/link.h', 'core/label/strip.h']],
  ['lib', importGraph(lib), LIB_LAYERS, ['index.ts', 'label/index.ts']],
])('in %s/', (_, graph, layers, [importer, imported]) => {
  const layerOf = (file) => layers.findIndex((layer) => isIn(file, layer));
  const importsWhere = (isWrong) =>
    [...graph].flatMap(([from, all]) =>
      all.filter((to) => isWrong(from, to)).map((to) => `${from} -> ${to}`),
    );

  test('the imports are found', () => {
    expect(graph.get(importer)).toContain(imported);
  });

  test('every file is in a known layer', () => {
    expect([...graph.keys()].filter((file) => layerOf(file) < 0)).toEqual([]);
  });

  test('no file imports from a later layer', () => {
    expect(importsWhere((from, to) => layerOf(to) > layerOf(from))).toEqual([]);
  });

  test('no import is part of a circle', () => {
    expect(importsWhere((from, to) => reachable([to], (file) => graph.get(file)).has(from))).toEqual([]);
  });
});

describe('Node stays at the edge', () => {
  test('only native/node includes Node-API', () => {
    const uses = native
      .filter(({ file }) => !isIn(file, 'node'))
      .flatMap(({ file, names }) =>
        names.filter((name) => /^(napi|node_api|js_native_api)/.test(name)).map((name) => `${file}: ${name}`),
      );
    expect(uses).toEqual([]);
  });

  test('the portable part of lib/ uses no built-in module and no Buffer', () => {
    const uses = lib
      .filter(({ file }) => !MAY_USE_NODE.some((place) => isIn(file, place)))
      .flatMap(({ file, code, names }) => {
        const buffer = code.replace(STRING_OR_COMMENT, '').match(/\bBuffer\b/) ?? [];
        return [...names.filter(isBuiltin), ...buffer].map((name) => `${file}: ${name}`);
      });
    expect(uses).toEqual([]);
  });
});
