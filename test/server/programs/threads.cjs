// Prints how many threads a burst of greedy calls starts. Linux only.
const { readdirSync } = require('node:fs');
const { labelAsync } = require('islets');
const { dots } = require('./images.cjs');

const threadCount = () => readdirSync('/proc/self/task').length;
const image = dots(512);
const before = threadCount();
Promise.all(Array.from({ length: 64 }, () => labelAsync(image, { threads: 64 }))).then(() =>
  console.log(threadCount() - before),
);
