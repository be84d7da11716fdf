// Prints how often an IdleTrim has asked for a trim, at three moments.
const { setTimeout: sleep } = require('node:timers/promises');
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { IdleTrim } = require('../../../dist/host/idle-trim.js');

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
let trims = 0;
const watcher = new IdleTrim(() => trims++);

function call(bytes) {
  watcher.callStarted();
  watcher.callEnded({ count: 1, labels: new Uint8Array(bytes) });
}

async function trimsAfterCollection() {
  await sleep(1);
  collect();
  await sleep(100);
  return trims;
}

async function main() {
  call(1000);
  const afterLittle = await trimsAfterCollection();
  call(2 ** 26);
  watcher.callStarted();
  const whileBusy = await trimsAfterCollection();
  watcher.callEnded(undefined);
  while (trims === 0) await sleep(10);
  console.log(JSON.stringify({ afterLittle, whileBusy, whenIdle: trims }));
}

main();
