// Aborts a call, and prints what the debug log says became of its work.
const { rejects } = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { labelAsync } = require('islets');
const { dots } = require('./images.cjs');

const [when, kind] = process.argv.slice(2);
const image = dots(2048);
const join = kind === 'tolerance' ? { tolerance: 1 } : kind;

function nextLogLine() {
  return new Promise((resolve) => {
    process.stderr.write = (line) => resolve(line.replace(/^ISLETS \d+: /, '').trim());
  });
}

async function abortAfter(wait) {
  const controller = new AbortController();
  const logged = nextLogLine();
  const call = labelAsync(image, { join, signal: controller.signal });
  if (await Promise.race([call, wait()])) return 'finished';
  controller.abort();
  await rejects(call, { name: 'AbortError' });
  return logged;
}

function abortQueued() {
  for (let call = 0; call < 3; call++) labelAsync(image, { join: { tolerance: 1 } });
  return abortAfter(() => undefined);
}

// No delay is sure to fall inside the work, so several are tried.
async function main() {
  const wanted = when === 'queued' ? 'before it started' : 'while it ran';
  let outcome = '';
  for (let attempt = 0; attempt < 60 && !outcome.endsWith(wanted); attempt++) {
    outcome = await (when === 'queued' ? abortQueued() : abortAfter(() => sleep(2 ** (attempt % 6))));
  }
  console.log(JSON.stringify(outcome));
}

main();
