import type { Stage } from './task.js';

export interface ZarrProgress {
  /** In this order. Only a file that is no Zarr is copied, and only a run with an output paints. */
  stage: 'copy' | Stage;
  /** The stage's finished steps: blocks, or for `'tabulate'` pages of the table. */
  done: number;
  total: number;
  /** How many of those an earlier run or try had finished. */
  reused: number;
  /** Of the whole run, from 0 to 1. */
  fraction: number;
  /** An estimate, once there is something to base it on. */
  secondsLeft: number | undefined;
  /** With a queue, how many workers are connected, where Redis tells. While it is 0, nothing happens. */
  workers: number | undefined;
}

type Phase = ZarrProgress['stage'];

/** Rough shares of a run's time. */
const WEIGHTS: Record<Phase, number> = { copy: 2, scan: 1, link: 0.15, merge: 0.1, paint: 2, tabulate: 0.1 };

export class ProgressMeter {
  readonly #phases: Phase[];
  #stage = { stage: 'scan' as Phase, done: 0, total: 0, reused: 0 };
  /** The weight of the work that this session has done itself, and the time that it took. */
  #worked = 0;
  #milliseconds = 0;
  #lookedAt = performance.now();

  constructor(phases: Phase[]) {
    this.#phases = phases;
  }

  begin(stage: Phase, total: number): void {
    this.#stage = { stage, done: 0, total, reused: 0 };
  }

  advance(steps: number, reused = 0): void {
    const current = this.#stage;
    current.done += steps;
    current.reused += reused;
    this.#worked += (WEIGHTS[current.stage] * (steps - reused)) / current.total;
  }

  /** Time without workers is no guide to the speed, so it is not counted. */
  read(workers: number | undefined): ZarrProgress {
    const now = performance.now();
    if (workers !== 0) this.#milliseconds += now - this.#lookedAt;
    this.#lookedAt = now;
    const { stage, done, total } = this.#stage;
    const weigh = (phases: Phase[]) => phases.reduce((sum, phase) => sum + WEIGHTS[phase], 0);
    const later = this.#phases.slice(this.#phases.indexOf(stage) + 1);
    const left = weigh(later) + (done < total ? WEIGHTS[stage] * (1 - done / total) : 0);
    const isKnown = this.#worked > 0 && workers !== 0;
    return {
      ...this.#stage,
      fraction: Math.max(0, 1 - left / weigh(this.#phases)),
      secondsLeft: left === 0 ? 0 : isKnown ? (left * this.#milliseconds) / (1000 * this.#worked) : undefined,
      workers,
    };
  }
}
