// Run under ulimit -v. Uses up the address space, then prints how each call ends. Linux only.
const { readFileSync } = require('node:fs');
const { Landscape, label, labelAsync, measure, measureAsync } = require('islets');
const { dots } = require('./images.cjs');

const LEFT_FREE = 128 << 20;

function freeAddressSpace() {
  const limit = Number(/Max address space\s+(\d+)/.exec(readFileSync('/proc/self/limits', 'utf8'))[1]);
  return limit - 1024 * Number(/VmSize:\s+(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

async function main() {
  // 256 MB of labels, and a table of more than that.
  const large = dots(8192);
  const small = dots(64);
  const ends = new Float64Array(5_000_000);
  await labelAsync(small);
  globalThis.ballast = new ArrayBuffer(freeAddressSpace() - LEFT_FREE);
  const outcomes = [];
  for (const image of [large, small]) {
    for (const call of [label, labelAsync, measure, measureAsync]) {
      try {
        outcomes.push((await call(image)).count);
      } catch ({ name, code }) {
        outcomes.push(`${name} ${code}`);
      }
    }
  }
  try {
    // Its copies of the two columns fit, and its own tables do not.
    new Landscape(ends, ends);
  } catch ({ name, code }) {
    outcomes.push(`${name} ${code}`);
  }
  console.log(JSON.stringify(outcomes));
}

main();
