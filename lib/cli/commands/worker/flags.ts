import type { Command } from 'commander';
import { examples } from '../../flags/group.js';
import * as values from '../../flags/values.js';

export interface WorkerFlags {
  queue: string;
  root: string[];
  threads?: number;
  stallSeconds?: number;
}

export function addWorker(program: Command, act: (flags: WorkerFlags) => Promise<void>): void {
  const command = program
    .command('worker')
    .description('take the tasks of islets label --queue, until stopped')
    .requiredOption('--queue <url>', 'the Redis that holds them, as redis://HOST:PORT')
    .requiredOption('--root <places...>', 'the folders, and http(s):// or s3:// URLs, that it may touch')
    .option('--threads <n>', 'tasks to run at once (default: one for each core)', values.integer(1))
    .option(
      '--stall-seconds <n>',
      'how long it may be silent before another takes its task over (default: 10)',
      values.integer(1, 86_400),
    )
    .option('-q, --quiet', 'print no notes')
    .action(act);
  examples(command, ['islets worker --queue redis://queue.internal --root /data --root s3://scans/2026']);
}
