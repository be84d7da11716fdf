import { ARRAY_CLASSES, allocate, type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { type Backend, unknownLabel } from '../label/backend.js';
import type { Job } from '../support/async.js';
import { checkThreads } from '../support/checks.js';
import { tabulate } from './tabulate.js';

/** There is no other thread to hand it to, so even an async call does the work at once. */
function onThisThread<Output>(threads: unknown, run: () => Output): Job<Output> {
  checkThreads(threads);
  return { run, start: async () => run() };
}

/** Gives each pixel its label's row of `table`. */
function lookUp<Samples extends PixelArray>(labels: Uint32Array, table: Samples, channels: number): Samples {
  const count = table.length / channels - 1;
  const result = allocate(ARRAY_CLASSES[sampleTypeOf(table)], labels.length * channels);
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const label = labels[pixel];
    if (label > count) throw unknownLabel(label, count);
    for (let c = 0; c < channels; c++) result[pixel * channels + c] = table[label * channels + c];
  }
  return result as Samples;
}

function copyOf(labels: Uint32Array): Uint32Array {
  const copy = allocate(Uint32Array, labels.length);
  copy.set(labels);
  return copy;
}

export const pureBackend: Backend = {
  tabulate,

  renumber: (image, newLabels, count, threads) =>
    onThisThread(threads, () => {
      const labels = newLabels ? lookUp(image.data, newLabels, 1) : copyOf(image.data);
      return { labels, stats: tabulate({ ...image, data: labels }, count) };
    }),

  maskOfLabels: (labels, threads) =>
    onThisThread(threads, () => {
      const data = allocate(Uint8Array, labels.length);
      for (let pixel = 0; pixel < labels.length; pixel++) data[pixel] = Number(labels[pixel] !== 0);
      return { data };
    }),

  valuesOfLabels: (labels, values, channels, threads) =>
    onThisThread(threads, () => ({ data: lookUp(labels, values, channels) })),

  nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
};
