import type { Sample } from '../support/corpus.js';
import type { Settings } from '../support/suite.js';
import { compare } from './compare.js';
import { type Contender, type Task, taskFor } from './contender.js';
import { printTimes, type Row } from './report.js';
import { resized } from './samples.js';

/** The same contenders on each of some images. */
export interface Heat {
  title: string;
  images: Sample[];
  /** Crops or extends the images to this side. */
  side?: number;
  task?: Partial<Task>;
  rounds?: number;
  contenders(task: Task): Record<string, Contender | undefined>;
}

/** Prints a table of times, and returns its rows. */
export async function runHeat(settings: Settings, heat: Heat): Promise<Row[]> {
  const rows: Row[] = [];
  for (const sample of heat.images) {
    const task = taskFor(heat.side ? resized(sample, heat.side) : sample, heat.task);
    const times = await compare(settings, heat.contenders(task), heat.rounds);
    rows.push({ name: sample.name, group: sample.group, times });
  }
  printTimes(`${heat.title} (ms)`, rows);
  return rows;
}
