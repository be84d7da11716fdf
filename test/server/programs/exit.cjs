const { label, labelAsync } = require('islets');
const { dots } = require('./images.cjs');

const image = dots(1024);
const results = [];
const call = (signal) =>
  labelAsync(image, { threads: 4, signal }).then(
    ({ count }) => results.push(count),
    ({ name }) => results.push(name),
  );

const endings = {
  idle: () => results.push(label(image, { threads: 4 }).count),
  unawaited: () => call(),
  aborted() {
    const controller = new AbortController();
    call(controller.signal);
    controller.abort();
  },
  forced() {
    for (let count = 0; count < 20; count++) call();
    process.exit();
  },
};

process.on('exit', () => console.log(JSON.stringify(results)));
endings[process.argv[2]]();
