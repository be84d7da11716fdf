import { checkQueue } from '../../../zarr/engines/redis.js';
import { startWorker } from '../../../zarr/engines/worker.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { WorkerFlags } from './flags.js';

const STOPPING = ['SIGINT', 'SIGTERM'] as const;

/** Takes the place of the command's own handlers. The next signal then finds none, and ends the process at once. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const clear = () => STOPPING.map((signal) => process.removeAllListeners(signal));
    clear();
    for (const signal of STOPPING) {
      process.on(signal, () => {
        clear();
        resolve();
      });
    }
  });
}

export async function action(terminal: Terminal, flags: WorkerFlags): Promise<void> {
  const { queue, root: roots, threads, stallSeconds } = flags;
  const onError = ({ message }: Error) => terminal.note(message);
  const worker = await startWorker({ queue, roots, threads, stallSeconds, onError });
  const stopped = firstSignal();
  terminal.note(`taking tasks from ${checkQueue(queue).name}`);
  await stopped;
  terminal.note('stopping once the tasks under way have ended');
  await worker.close();
}
