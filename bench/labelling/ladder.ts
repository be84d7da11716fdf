import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Contender, Runner, Task } from './contender.js';

const ROOT = join(__dirname, '../..');
const BUILD = join(ROOT, 'build-ladder');

/** One of the C++ labellers in bench/ladder, which are all 2D and 8-connected. */
export interface Rung {
  method: 'hashed' | 'flat' | 'portable' | 'vector' | 'floor';
  threads?: number;
}

function cmake(...args: string[]): void {
  const { status, stdout, stderr, error } = spawnSync('cmake', args, { cwd: ROOT, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Could not build the ladder.\n${error?.message ?? stdout + stderr}`);
}

let isBuilt = false;

function build(): void {
  if (isBuilt) return;
  cmake('--build', 'build', '--config', 'Release', '--target', 'core');
  cmake('-S', 'bench/ladder', '-B', BUILD, '-DCMAKE_BUILD_TYPE=Release');
  cmake('--build', BUILD, '--config', 'Release');
  isBuilt = true;
}

async function launch(
  { image, stats }: Task,
  { method, threads = 1 }: Rung,
): Promise<Required<Runner> & { peakBytes: number }> {
  build();
  const folder = mkdtempSync(join(tmpdir(), 'islets-ladder-'));
  writeFileSync(join(folder, 'pixels'), image.data);
  const args = [method, threads, Number(stats), image.width, image.height, folder].map(String);
  const child = spawn(join(BUILD, 'ladder'), args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close').finally(() => rmSync(folder, { recursive: true }));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const reply = async (): Promise<number> => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`The ladder's ${method} rung failed`);
    return Number(value);
  };
  const ask = (command: string): Promise<number> => {
    child.stdin.write(`${command}\n`);
    return reply();
  };
  const read = (file: string) => new Uint32Array(new Uint8Array(readFileSync(join(folder, file))).buffer);
  return {
    peakBytes: await reply(),
    async answer() {
      await ask('answer');
      return { labels: read('labels'), boxes: stats ? read('boxes') : undefined };
    },
    turn: (calls) => ask(`turn ${calls}`),
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}

export const rung = (task: Task, which: Rung): Contender => ({ task, start: () => launch(task, which) });

/** It connects nothing, so it gets a task of its own, on which it need agree with nobody. */
export const floor = (task: Task): Contender => rung({ ...task, stats: false }, { method: 'floor' });

/** The most resident memory that a first call adds to a new process, labels included. Only Linux tells. */
export async function peakBytes(task: Task, which: Rung): Promise<number | undefined> {
  const runner = await launch(task, which);
  await runner.stop();
  return process.platform === 'linux' ? runner.peakBytes : undefined;
}
