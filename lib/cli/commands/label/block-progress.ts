import type { ZarrProgress } from '../../../zarr/progress.js';
import type { Task } from '../../input/task.js';
import { counted } from '../../terminal/text.js';

const DOING = {
  copy: 'copying into chunks',
  scan: 'labelling blocks',
  link: 'linking blocks',
  merge: 'numbering',
  paint: 'writing labels',
  tabulate: 'writing the table',
};
// A log gets a line after this long, and then ever more rarely.
const LINE_MILLISECONDS = { first: 3000, longestGap: 60_000 };
const ALONE_MILLISECONDS = 1000;

function describeTime(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function describeProgress({ stage, done, total, secondsLeft, workers }: ZarrProgress): string {
  const parts = [
    total > 1 ? `${DOING[stage]} ${done}/${total}` : DOING[stage],
    workers === 0 ? 'no worker is connected' : workers && counted(workers, 'worker'),
    secondsLeft && `about ${describeTime(secondsLeft)} left`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Shows a run on the terminal's progress line or, where there is none, in occasional notes. */
export function progressOf(task: Task, hasLine: boolean): (progress: ZarrProgress) => void {
  const startedAt = performance.now();
  let nextLineAt = LINE_MILLISECONDS.first;
  let attendedAt: number | undefined = 0;
  let isResumed = false;
  return (progress) => {
    const elapsed = performance.now() - startedAt;
    const text = describeProgress(progress);
    task.step(`${text},`, progress.fraction);
    if (!isResumed && progress.reused > 0 && progress.stage === 'scan') {
      isResumed = true;
      task.note('resuming: blocks that are done already are kept');
    }
    if (progress.workers !== 0) {
      attendedAt = elapsed;
    } else if (attendedAt !== undefined && elapsed - attendedAt >= ALONE_MILLISECONDS) {
      attendedAt = undefined;
      task.note('no worker is connected. Waiting for one: islets worker --queue URL --root FOLDER');
    }
    if (hasLine || elapsed < nextLineAt) return;
    nextLineAt = elapsed + Math.min(elapsed, LINE_MILLISECONDS.longestGap);
    task.note(`${text}, ${Math.floor(100 * progress.fraction)}% done`);
  };
}
