import type { Sample } from '../support/corpus.js';

export type Picture = Sample['image'];

/** What contenders are asked to do. Those that are given the same object must agree. */
export interface Task {
  name: string;
  image: Picture;
  connectivity: 4 | 8 | 26;
  join: 'foreground' | 'equal';
  stats: boolean;
}

/** The area, minX, minY, maxX and maxY of a component. */
export const BOX_FIELDS = 5;

export interface Answer {
  /** In any numbering. Anything below 1 is background. */
  labels: Uint32Array | Int32Array;
  /** For a task with statistics: BOX_FIELDS numbers for each label, from 0 on. */
  boxes?: ArrayLike<number>;
}

/** A contender that has been set up. */
export interface Runner {
  answer(): Answer | Promise<Answer>;
  /** Makes one untimed call, then returns the milliseconds that `calls` more take. */
  turn(calls: number): number | Promise<number>;
  stop?(): void | Promise<void>;
}

export interface Contender {
  task: Task;
  /** Each call leaves a label image for the garbage collector. */
  makesGarbage?: boolean;
  start(): Runner | Promise<Runner>;
}

/** By default: 8- or 26-connected with no statistics, and joining equal values in the `multi` groups. */
export function taskFor({ name, group, image }: Sample, changes: Partial<Task> = {}): Task {
  const join = group.startsWith('multi') ? 'equal' : 'foreground';
  return { name, image, connectivity: image.depth ? 26 : 8, join, stats: false, ...changes };
}

/** Runs work in this process. `describe` is never timed. */
export function localRunner<Result>(work: () => Result, describe: (result: Result) => Answer): Runner {
  return {
    answer: () => describe(work()),
    turn(calls) {
      work();
      const start = performance.now();
      for (let call = 0; call < calls; call++) work();
      return performance.now() - start;
    },
  };
}
