// The bundled module against the addon.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import * as native from '../../lib/index.js';
import { toGrey } from '../../lib/io/index.js';
import * as paint from '../../lib/paint/index.js';
import { expectCode } from '../support/errors.js';
import { generate, noise, random } from '../support/images.js';
import { ROOT, runNode } from '../support/project.js';

const instantiate = vi.spyOn(WebAssembly, 'instantiate');
const web = await import(pathToFileURL(join(ROOT, 'dist/web/index.mjs')).href);
await web.init();
const instances = await Promise.all(instantiate.mock.results.map(({ value }) => value));
const { memory } = instances.find(({ exports }) => exports?.jobName).exports;
const all = { ...native, ...paint, toGrey };

const next = random(3);
const grey = generate(
  { width: 203, height: 151 },
  (x, y) => 110 + 90 * Math.sin(x / 7) * Math.sin(y / 6) + 30 * next(),
);
const mask = native.threshold(grey, native.above(150));
const colour = { ...noise({ width: 203 * 3, height: 151 }, 0.5, 1), width: 203, channels: 3 };
const inFreshProcess = async (code, ...flags) =>
  (await runNode([...flags, '--input-type=module', '-e', `import * as web from 'islets/web'; ${code}`]))
    .stdout;

/** Floats may differ in their last digits, since each build has its own libm. */
const plain = (value) =>
  JSON.stringify(value, (_, item) => {
    if (ArrayBuffer.isView(item)) return [item.constructor.name, ...item];
    return typeof item === 'number' && !Number.isInteger(item) ? item.toPrecision(11) : item;
  });
const table = ({ count, labels, stats, values }) => ({ count, labels, stats, values });

test.each(
  Object.entries({
    label: (I) => table(I.label(grey, { criteria: I.above(150), threads: 4 })),
    equalJoin: (I) => table(I.label(colour, { join: 'equal' })),
    detectObjects: (I) => table(I.detectObjects(grey)),
    splitTouching: (I) => table(I.splitTouching(mask)),
    watershed: (I) => table(I.watershed(grey)),
    properties: (I) =>
      I.properties(I.label(mask), ['perimeter', 'majorAxis', 'solidity', 'std'], { intensity: grey }),
    outlines: (I) => I.outlines(I.label(mask), { simplify: 1 }).toSvg(),
    cutOuts: (I) => [...I.label(mask)].map((one) => [one.pixels(), one.mask(), one.crop(colour)]),
    filters: (I) => [
      I.blur(grey, 2),
      I.subtractBackground(grey, 9),
      I.opening(mask, 2),
      I.distanceTransform(mask),
    ],
    thresholds: (I) => [I.otsu(grey), I.sauvola(grey), I.canny(grey)],
    persistence: (I) => I.persistence(grey),
    pictures: (I) => [I.toGrey(colour), I.overlay(grey, I.label(mask), { numbers: true })],
    scanner(I) {
      const scanner = new I.ComponentScanner({ width: mask.width });
      return [scanner.push(mask.data), scanner.end()];
    },
  }),
)('%s gives what the addon gives', (_, call) => {
  expect(plain(call(web)) === plain(call(all))).toBe(true);
});

test('writes into out', () => {
  const out = new Uint32Array(mask.data.length).fill(9);
  expect(web.label(mask, { out }).labels).toBe(out);
  expect(out).toEqual(native.label(mask).labels);
});

describe('memory', () => {
  test('stays flat over a thousand calls, failed ones included', () => {
    const missing = { ...grey, data: new Float32Array(grey.data.length).fill(NaN) };
    const round = () => {
      web.properties(web.label(mask).removeSmall({ minArea: 5 }), ['perimeter']);
      expectCode(() => web.persistence(missing), 'INVALID_VALUE');
    };
    round();
    const before = memory.buffer.byteLength;
    for (let call = 0; call < 1000; call++) round();
    expect(memory.buffer.byteLength).toBe(before);
  });

  test('running out of it is the usual error, and the module carries on', async () => {
    const code = `await web.init();
      for (const side of [4096, 8192, 2]) {
        try {
          console.log(web.label({ data: new Uint8Array(side * side).fill(1), width: side, height: side }).count);
        } catch (error) {
          console.log(error.name, error.code);
        }
      }`;
    // In 64 MB the first image fits but not its labels, and the second not at all.
    expect(await inFreshProcess(code, '--wasm-max-mem-pages=1024')).toBe(
      `${'RangeError ERR_ISLETS_OUT_OF_MEMORY\n'.repeat(2)}1\n`,
    );
  });
});

test('a call before init says what to do', async () => {
  const call = 'web.label({ data: Uint8Array.of(1), width: 1, height: 1 })';
  expect(await inFreshProcess(`try { ${call} } catch (e) { console.log(e.code, e.message) }`)).toMatch(
    /^ERR_ISLETS_LOAD_FAILED .*await init\(\)/,
  );
});

test('init refuses what is no module, and can be tried again', async () => {
  const code = `await web.init({ module: new Uint8Array(4) }).catch((e) => console.log(e.code));
    await web.init();
    console.log(web.runtime().threads);`;
  expect(await inFreshProcess(code)).toBe('ERR_ISLETS_LOAD_FAILED\n1\n');
});
