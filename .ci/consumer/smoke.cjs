// Compares the installed addon with islets/pure. The argument, if any, names the kernel that must be in use.
const { deepStrictEqual, rejects, strictEqual } = require('node:assert');
const islets = require('islets');
const pure = require('islets/pure');

const { above, below, between, equals, label, labelAsync, runtime } = islets;
const CLASSES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

function noise(ArrayClass, width, height, channels) {
  let state = width;
  const data = new ArrayClass(width * height * channels).map(() => {
    state = (state * 48271) % 2147483647;
    return (state % 5) - 2;
  });
  return { data, width, height, channels };
}

function* cases() {
  for (const ArrayClass of CLASSES) {
    for (const width of [7, 64, 203]) {
      const image = noise(ArrayClass, width, 9, 1);
      for (const criteria of [undefined, above(0), below(1), between(1, 2), equals(2)]) {
        yield [image, { criteria, connectivity: width % 2 ? 4 : 8 }];
      }
      yield [image, { join: 'equal', connectivity: 4 }];
      yield [{ ...image, height: 3, depth: 3 }, { criteria: equals(1) }];
    }
    for (const channels of [2, 3, 4]) {
      for (const criteria of [undefined, above(1), equals(1, { channel: 1 })]) {
        yield [noise(ArrayClass, 131, 5, channels), { criteria, connectivity: 4 }];
      }
    }
  }
  yield [noise(Uint8Array, 1031, 1024, 1), { criteria: between(1, 2), connectivity: 4 }];
}

const contents = ({ count, labels, stats }) => ({ count, labels, stats });

async function main(kernel) {
  if (kernel) strictEqual(runtime().kernel, kernel);
  let passed = 0;
  for (const [image, options] of cases()) {
    const expected = contents(pure.label(image, options));
    deepStrictEqual(contents(label(image, { ...options, threads: 1 })), expected);
    deepStrictEqual(contents(await labelAsync(image, { ...options, threads: 3 })), expected);
    passed++;
  }
  const controller = new AbortController();
  const aborted = labelAsync(noise(Uint8Array, 64, 64, 1), { signal: controller.signal });
  controller.abort();
  await rejects(aborted, { name: 'AbortError' });
  console.log(`require: ${passed} images agree on ${process.arch}, with the ${runtime().kernel} kernel`);
  process.exitCode = 0;
}

// Until the end is reached: a call that never settles must not pass.
process.exitCode = 1;
main(process.argv[2]);
