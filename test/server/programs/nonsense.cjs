// nonsense.cjs [JOB...] records the arguments of real calls, and gives changed ones straight to the binding.
// It names each call on stderr before making it. SEED and CALLS choose other calls, and more.
const { writeSync } = require('node:fs');
const { inspect } = require('node:util');
const { addon } = require('../../../dist/host/load.js');
const { createMutator } = require('./mutations.cjs');
const { makeRealCalls } = require('./real-calls.cjs');

const { SEED = 1, CALLS = 400 } = process.env;

async function recordRealCalls() {
  const recorded = {};
  for (const [name, job] of Object.entries(addon.jobs)) {
    recorded[name] = [];
    const run = (threads, ...args) => {
      recorded[name].push(args);
      return job.run(threads, ...args);
    };
    const start = (threads, callback, ...args) => {
      recorded[name].push(args);
      return job.start(threads, callback, ...args);
    };
    addon.jobs[name] = { run, start };
  }
  await makeRealCalls();
  return recorded;
}

function randomBelow(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

const brief = (value) =>
  ArrayBuffer.isView(value) ? `${value.constructor.name}(${value.length})` : inspect(value);

function callAsync(job, threads, args) {
  return new Promise((resolve, reject) =>
    job.start(threads, (error) => (error ? reject(error) : resolve()), ...args),
  );
}

async function pester(name, job, realCalls) {
  const below = randomBelow(Number(SEED));
  const mutate = createMutator(below);
  // Changes pile up in the calls that are accepted, which so drift far from the real ones.
  const acceptedCalls = [...realCalls];
  const tally = { accepted: 0, refused: 0, faults: [] };
  for (let call = 0; call < CALLS && realCalls.length > 0; call++) {
    const args = mutate(acceptedCalls[below(acceptedCalls.length)]);
    const threads = below(4);
    const title = `${name} ${call}: ${args.map(brief).join(', ')}`;
    writeSync(2, `${title}\n`);
    for (const form of [() => job.run(threads, ...args), () => callAsync(job, threads, args)]) {
      try {
        await form();
        acceptedCalls.push(args);
        tally.accepted++;
      } catch ({ code, message }) {
        if (/^ERR_ISLETS_(?!INTERNAL)/.test(code)) tally.refused++;
        else tally.faults.push(`${title}: ${message}`);
      }
    }
  }
  return tally;
}

async function main(names) {
  const jobs = { ...addon.jobs };
  const recorded = await recordRealCalls();
  const tallies = {};
  for (const name of names) tallies[name] = await pester(name, jobs[name], recorded[name]);
  console.log(JSON.stringify(tallies));
}

main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(addon.jobs));
