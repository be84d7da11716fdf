// One measure of suites/resources.ts, in a process of its own. It needs --expose-gc, and prints a number.
const { setTimeout: sleep } = require('node:timers/promises');
const { labelAsync } = require('../../dist');

const [measure, size, wait] = process.argv.slice(2);

/** @param {number} side @param {number} values */
function noise(side, values) {
  const data = new Uint8Array(side * side);
  for (let pixel = 0, state = side; pixel < data.length; pixel++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    data[pixel] = Math.floor((state / 2 ** 32) * values);
  }
  return { data, width: side, height: side };
}

async function restingBytes() {
  for (let round = 0; round < 3; round++) {
    await sleep(50);
    globalThis.gc?.();
  }
  return process.memoryUsage.rss();
}

/**
 * MiB that are still resident after bursts of calls.
 * @param {number} side That of the largest image.
 */
async function held(side) {
  const images = Array.from({ length: 16 }, (_, index) =>
    noise(Math.round(side * (0.37 + index * 0.042)), 2),
  );
  await labelAsync(noise(8, 2));
  const before = await restingBytes();
  for (let burst = 0; burst < 8; burst++)
    await Promise.all(images.map(async (image) => (await labelAsync(image)).count));
  return ((await restingBytes()) - before) / 2 ** 20;
}

/**
 * Milliseconds from aborting a process's first call until its one thread has answered another.
 * @param {number} side
 * @param {number} delay
 */
async function abort(side, delay) {
  const [large, small] = [noise(side, 256), noise(8, 2)];
  const controller = new AbortController();
  const call = labelAsync(large, { join: 'equal', signal: controller.signal }).catch(() => {});
  await Promise.race([sleep(delay), call]);
  const start = performance.now();
  controller.abort();
  await labelAsync(small);
  return performance.now() - start;
}

(measure === 'held' ? held(Number(size)) : abort(Number(size), Number(wait))).then(console.log);
