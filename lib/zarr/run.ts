// Takes a run through its stages. It holds nothing that a later session needs, so it may die at any moment.
import { setMaxListeners } from 'node:events';
import { abortError, watchSignal } from '../host/abort.js';
import { optionName } from '../io/settings.js';
import { below, contains, isWeb, realLocation } from '../io/zarr/location.js';
import { openStore } from '../io/zarr/open-store.js';
import { sidesOf } from '../io/zarr/volume.js';
import { unsupported } from '../support/errors.js';
import { threadEngine } from './engines/threads.js';
import { Grid } from './grid.js';
import { checkPlan, type Request } from './options.js';
import { TABLE_VERSION, type TableAttributes, writeLabelMetadata, writeTableMetadata } from './output.js';
import { digestOf, type Plan, pageRowsOf, RUN_VERSION, valueChannelsOf } from './plan.js';
import { ProgressMeter } from './progress.js';
import { keepTable, makeTemporaryFolder, removeScratch } from './scratch.js';
import { inputOf, OPENING_PATIENCE, type Source } from './source.js';
import { ZarrTable } from './table.js';
import { type Engine, STAGES, type Stage, type Task } from './task.js';
import { checkVacant, Workspace } from './workspace.js';

/** How long a failing store is tried again, in milliseconds. */
const PATIENCE = 60_000;
// Keeps the queue short however large the volume is.
const MOST_TASKS_A_STAGE = 4096;
const HEARTBEAT_MILLISECONDS = 500;

interface Session {
  source: Source;
  plan: Plan;
  request: Request;
  workspace: Workspace;
  engine: Engine;
  stopper: AbortController;
}

function checkApart({ location, volume, copy }: Source, output: string): void {
  if (location === undefined) return;
  const [input, array, target] = [location, copy ? location : below(location, volume.array.path), output].map(
    realLocation,
  );
  if (contains(target, input) || contains(target, array) || contains(array, target))
    throw unsupported(`Cannot write to ${output}: it overlaps the input`);
}

/** Undefined where a temporary folder will do. The name follows from the plan, so that the next session finds it. */
function lastingHome(
  { location }: Source,
  plan: object,
  { output, scratch, queue, choice }: Request,
): string | undefined {
  const name = `islets-${digestOf([location, plan]).slice(0, 16)}`;
  if (output || scratch || !queue) return output ?? (scratch && below(scratch, name));
  if (location !== undefined && !isWeb(location) && !/^s3:\/\/[^/]*$/.test(location))
    return `${location}.${name}`;
  throw unsupported(
    `Workers need a place to share their work. Give an output, or ${optionName(choice, 'scratch')}`,
  );
}

async function runStages({
  source,
  plan,
  request,
  workspace,
  engine,
  stopper,
}: Session): Promise<TableAttributes> {
  const stages = STAGES.filter((stage) => stage !== 'paint' || plan.writesLabels);
  const meter = new ProgressMeter(source.copy ? ['copy', ...stages] : stages);
  const report = (): void => {
    try {
      if (!stopper.signal.aborted) request.onProgress?.(meter.read(engine.workers));
    } catch (error) {
      stopper.abort(error);
    }
  };

  async function runStage(stage: Stage, steps: number): Promise<string[]> {
    const { home, session } = workspace;
    const size = Math.ceil(steps / MOST_TASKS_A_STAGE);
    const tasks: Task[] = [];
    for (let first = 0; first < steps; first += size)
      tasks.push({ version: RUN_VERSION, home, session, stage, first, count: Math.min(size, steps - first) });
    const results: string[] = [];
    meter.begin(stage, steps);
    report();
    await engine.run(tasks, (index, { reused, result }) => {
      results[index] = result;
      meter.advance(tasks[index].count, reused);
      report();
    });
    stopper.signal.throwIfAborted();
    return results;
  }

  const heartbeat = setInterval(report, HEARTBEAT_MILLISECONDS);
  try {
    if (source.copy) {
      meter.begin('copy', source.copy.layers);
      await source.copy.to(workspace.workStore, () => meter.advance(1));
    }
    const blocks = new Grid(sidesOf(plan.volume), plan.block).size;
    await workspace.settleSamples(digestOf(await runStage('scan', blocks)), request.overwrite);
    await runStage('link', blocks);
    const count = Number((await runStage('merge', 1))[0]);
    if (plan.writesLabels) await runStage('paint', blocks);
    const pageRows = Math.max(1, Math.min(count, pageRowsOf(plan)));
    await runStage('tabulate', Math.ceil(count / pageRows));
    return { version: TABLE_VERSION, count, pageRows, valueChannels: valueChannelsOf(plan), ...source.frame };
  } finally {
    clearInterval(heartbeat);
  }
}

async function runSession(session: Session): Promise<ZarrTable> {
  const { workspace, plan } = session;
  await workspace.begin(plan);
  const table = await runStages(session);
  if (plan.writesLabels) {
    await writeTableMetadata(workspace.store, table);
    await writeLabelMetadata(workspace.store, table, plan.chunk);
  }
  await workspace.end();
  return new ZarrTable(
    plan.writesLabels ? openStore(workspace.home) : await keepTable(workspace.home, table),
    table,
  );
}

async function runUntilStopped(
  source: Source,
  request: Request,
  stopper: AbortController,
): Promise<ZarrTable> {
  const { output, queue, threads, overwrite, choice } = request;
  const options = { signal: stopper.signal, patience: PATIENCE };
  const partialPlan = checkPlan(source, request);
  const lasting = lastingHome(source, partialPlan, request);
  if (output) checkApart(source, output);
  if (lasting)
    await checkVacant(
      openStore(lasting, { ...options, patience: OPENING_PATIENCE }),
      overwrite || !output,
      choice,
    );
  const engine = queue
    ? await (await import('./engines/queue.js')).queueEngine(queue, stopper.signal)
    : threadEngine(threads, options);
  try {
    const workspace = new Workspace(lasting ?? makeTemporaryFolder(), options);
    const plan = { ...partialPlan, input: inputOf(source, workspace.home) };
    return await runSession({ source, plan, request, workspace, engine, stopper }).catch(async (error) => {
      // The first error is the one to report, and the next session makes up for whatever fails here.
      await (lasting ? workspace.suspend() : removeScratch(workspace.home)).catch(() => {});
      throw error;
    });
  } finally {
    await engine.close();
  }
}

export async function labelSource(source: Source, request: Request): Promise<ZarrTable> {
  const { signal } = request;
  const stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  if (signal?.aborted) throw abortError(signal);
  const stopWatching = signal && watchSignal(signal, () => stopper.abort(abortError(signal)));
  try {
    return await runUntilStopped(source, request, stopper);
  } catch (error) {
    throw stopper.signal.aborted ? stopper.signal.reason : error;
  } finally {
    stopWatching?.();
  }
}
