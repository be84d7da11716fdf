import type { Labeling, LabelOptions } from '../../lib/index.js';
import { type Answer, BOX_FIELDS, type Contender, localRunner, type Task } from './contender.js';

export const islets: typeof import('../../lib/index.js') = require('../../dist');
const isletsPure: typeof import('../../lib/pure/index.js') = require('../../dist/pure');

function answerOf(labeling: Labeling, task: Task): Answer {
  if (!task.stats) return { labels: labeling.labels };
  const { area, minX, minY, maxX, maxY } = labeling.stats;
  const columns = [area, minX, minY, maxX, maxY];
  const boxes = new Uint32Array(area.length * BOX_FIELDS).map(
    (_, index) => columns[index % BOX_FIELDS][Math.floor(index / BOX_FIELDS)],
  );
  return { labels: labeling.labels, boxes };
}

export function contender(
  task: Task,
  label: typeof islets.label,
  threads?: number,
  reuse = false,
): Contender {
  const { image, connectivity, join, stats } = task;
  return {
    task,
    makesGarbage: !reuse,
    start() {
      const options: LabelOptions = { connectivity, join, stats };
      if (threads) options.threads = threads;
      if (reuse) options.out = new Uint32Array(image.data.length);
      return localRunner(
        () => label(image, options),
        (labeling) => answerOf(labeling, task),
      );
    },
  };
}

/** `label` on that many threads, writing into the same `out` each time. */
export const reusing = (task: Task, threads = 1): Contender => contender(task, islets.label, threads, true);

/** `label` as it comes: it chooses its threads and allocates its result. */
export const plain = (task: Task): Contender => contender(task, islets.label);

export const pure = (task: Task, { reuse = false } = {}): Contender =>
  contender(task, isletsPure.label, undefined, reuse);
