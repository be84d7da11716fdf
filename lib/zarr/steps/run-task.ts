import { checkLocation, isRemote } from '../../io/zarr/location.js';
import { openStore } from '../../io/zarr/open-store.js';
import type { StoreOptions } from '../../io/zarr/store.js';
import { sidesOf } from '../../io/zarr/volume.js';
import { checkInteger } from '../../support/checks.js';
import { Grid } from '../grid.js';
import { digestOf, type Plan } from '../plan.js';
import { checkSession, openForSession } from '../session.js';
import type { Done, Stage, Task } from '../task.js';
import { link } from './link.js';
import { merge } from './merge.js';
import { paint } from './paint.js';
import { scan } from './scan.js';
import { type Run, Step } from './step.js';
import { tabulate } from './tabulate.js';

const WORK: Record<Stage, (step: Step) => Promise<unknown>> = { scan, link, merge, paint, tabulate };

/** Runs those of a task's steps that are not done yet. */
export async function runTask(
  { home, session, stage, first, count }: Task,
  options: StoreOptions,
): Promise<Done> {
  const work = openForSession(home, session, { ...options, isTemporary: true });
  const plan = (await checkSession(work, session)).plan as Plan;
  const run: Run = {
    plan,
    blocks: new Grid(sidesOf(plan.volume), plan.block),
    input: openStore(checkLocation("a run's input", plan.input), options),
    work,
    output: openForSession(home, session, options),
  };
  if (stage !== 'tabulate')
    checkInteger("a job's last step", first + count, 1, stage === 'merge' ? 1 : run.blocks.size);
  const results: string[] = [];
  let reused = 0;
  try {
    for (let index = first; index < first + count; index++) {
      const step = new Step(run, stage, index);
      let result = await step.earlierResult();
      if (result === undefined) {
        result = String((await WORK[stage](step)) ?? '');
        await step.finish(result);
      } else {
        reused++;
      }
      results.push(result);
    }
  } catch (error) {
    // If the session has ended or its folder has gone, that explains whatever went missing.
    const isAccess = (error as NodeJS.ErrnoException).code === 'ERR_ISLETS_FILE_ACCESS';
    if (isAccess && !isRemote(home)) await checkSession(work, session);
    throw error;
  }
  return { reused, result: count === 1 ? results[0] : digestOf(results) };
}
