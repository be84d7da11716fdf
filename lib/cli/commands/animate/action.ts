import { animateThreshold } from '../../../plot/animate-threshold.js';
import { Batch } from '../../input/batch.js';
import { greyOf, sliceFor } from '../../input/images.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { AnimateFlags } from './flags.js';

export function action(terminal: Terminal, files: string[], flags: AnimateFlags): Promise<void> {
  const { output, steps, delay } = flags;
  return new Batch(files, flags, terminal, { outputs: [['--output', output]] }).run(async (task) => {
    const grey = greyOf(await task.read(), task.channel);
    const { width, height } = grey;
    const first = (sliceFor(task, grey, flags.slice, true) ?? 0) * width * height;
    const picture = { data: grey.data.subarray(first, first + width * height), width, height };
    task.step('animating');
    await task.write(output, (path) => animateThreshold(path, picture, { steps, delay }));
  });
}
