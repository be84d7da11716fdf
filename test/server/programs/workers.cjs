// The main thread never loads islets, so the addon is unloaded with the last worker.
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { dots } = require('./images.cjs');

const duties = {
  async answer() {
    const { label, labelAsync } = require('islets');
    const image = dots(512);
    const results = await Promise.all(Array.from({ length: 8 }, () => labelAsync(image, { threads: 3 })));
    const { labels } = label(image, { threads: 3 });
    parentPort.postMessage({ counts: results.map(({ count }) => count), labels }, [labels.buffer]);
  },
  load() {
    parentPort.postMessage('busy');
    require('islets');
  },
  sync() {
    const { label, ComponentScanner } = require('islets');
    const image = dots(512);
    parentPort.postMessage('busy');
    for (;;) {
      label(image, { threads: 3 });
      new ComponentScanner({ width: 512 }).push(image.data.subarray(0, 2048));
    }
  },
  async() {
    const { labelAsync } = require('islets');
    const image = dots(512);
    const chain = () => labelAsync(image, { threads: 3 }).then(chain);
    for (let count = 0; count < 8; count++) chain();
    parentPort.postMessage('busy');
  },
  exit() {
    duties.async();
    setTimeout(() => process.exit(), 2);
  },
};

const start = (duty) => new Worker(__filename, { workerData: duty });

async function answer() {
  const [{ counts, labels }] = await once(start('answer'), 'message');
  return [...new Set([...counts, labels[510 * 512 + 510]])];
}

async function terminateMidCall(duty, delay) {
  const worker = start(duty);
  await once(worker, 'message');
  await sleep(delay);
  await worker.terminate();
}

const scenes = {
  together: async () => (await Promise.all(Array.from({ length: 8 }, answer))).flat(),
  async terminated() {
    const busy = ['load', 'sync', 'async', 'exit'];
    for (const duty of busy) await terminateMidCall(duty, 3);
    for (const delay of [0, 8]) await Promise.all(busy.map((duty) => terminateMidCall(duty, delay)));
    return answer();
  },
};

if (isMainThread) scenes[process.argv[2]]().then((result) => console.log(JSON.stringify(result)));
else duties[workerData]();
