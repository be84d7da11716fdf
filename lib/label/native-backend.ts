import { checkHeapRoom } from '../host/heap.js';
import { callNative, job } from '../host/job.js';
import { host } from '../host/node-host.js';
import type { Backend } from './backend.js';
import { BYTES_PER_COMPONENT } from './component.js';
import * as jobs from './selection.jobs.js';
import { statsIn } from './stats.js';

export const nativeBackend: Backend = {
  tabulate: (labels, count) => statsIn(callNative(jobs.tabulate({ labels, count }))),
  renumber: (labels, newLabels, count, threads) =>
    job(jobs.renumber({ labels, newLabels, count }), threads, (result) => ({
      labels: result.labels,
      stats: statsIn(result),
    })),
  maskOfLabels: (labels, threads) => job(jobs.maskOfLabels({ labels }), threads, (result) => result),
  valuesOfLabels: (labels, values, channels, threads) =>
    job(jobs.valuesOfLabels({ labels, values, channels }), threads, (result) => result),
  nextTurn: () => host.nextTurn(),
  checkRoomFor: (count) =>
    checkHeapRoom(count * BYTES_PER_COMPONENT, count, 'components', 'Iterate over them, or read stats'),
};
