import { availableParallelism } from 'node:os';
import { checkLocation, isRemote, isZarr } from '../../io/zarr/location.js';
import { FileError, isLoadFailure, StdoutError, UsageError } from '../terminal/errors.js';
import type { Terminal } from '../terminal/terminal.js';
import { counted } from '../terminal/text.js';
import type { InputFlags } from './flags.js';
import { expandGlob } from './glob.js';
import { Claims, displayName, expand, type Fields, imagesIn, isFolder, STDIN } from './paths.js';
import { inTermsOfFlags } from './read-options.js';
import { Task } from './task.js';

/** A file to write for each input. One whose flag was not given has no template. */
export type Output = [flag: string, template: string | undefined, fields?: Fields];

export interface Plan {
  outputs?: Output[];
  /** Templates of other files that are read for each input, such as a mask. */
  sideInputs?: (string | undefined)[];
  /** The paths of files that are read besides. */
  otherInputs?: string[];
  /** The outputs come of all inputs together, and are named after the first. */
  writesOnce?: boolean;
  /** The work does not begin with `task.read()`, so nothing is gained by reading ahead. */
  readsOtherwise?: boolean;
  /** The work writes and guards outputs of its own. */
  writesOtherwise?: boolean;
}

// Codecs run on libuv's four threads.
const FILES_AHEAD = Math.min(availableParallelism() + 1, 4);

function listFiles(given: string[], { streams }: Terminal): string[] {
  if (given.includes('')) throw new UsageError('Expected the name of a file, but one is empty');
  if (given.indexOf(STDIN) !== given.lastIndexOf(STDIN))
    throw new UsageError('stdin (-) can be read only once');
  if (given.includes(STDIN) && streams.stdin.isTTY) {
    throw new UsageError('stdin (-) is a terminal. Pipe an image into it, or name a file');
  }
  return given.flatMap(expandGlob).flatMap((file) => {
    // Refused before it is named in a message, since it may hold a password.
    if (isRemote(file)) checkLocation('an input', file);
    if (file === STDIN || !isFolder(file) || isZarr(file)) return file;
    const images = imagesIn(file);
    // An empty folder stays in the list, to fail in its turn.
    return images.length > 0 ? images : file;
  });
}

/** The files of one command line. Making it checks that no output would replace an input or another output. */
export class Batch {
  readonly files: string[];
  /** Whether the command line can stand for several files, as a folder does even if it holds one. */
  readonly isSeveral: boolean;
  readonly #flags: InputFlags;
  readonly #terminal: Terminal;
  readonly #claims = new Claims();
  readonly #writesFiles: boolean;
  readonly #filesAhead: number;

  constructor(
    given: string[],
    flags: InputFlags,
    terminal: Terminal,
    { outputs = [], sideInputs = [], otherInputs = [], writesOnce, readsOtherwise, writesOtherwise }: Plan,
  ) {
    this.files = listFiles(given, terminal);
    this.isSeveral = this.files.length > 1 || this.files[0] !== given[0];
    this.#flags = flags;
    this.#terminal = terminal;
    this.#filesAhead = readsOtherwise || this.files.length === 1 ? 0 : FILES_AHEAD;
    this.#writesFiles = writesOtherwise || outputs.some(([, template]) => template !== undefined);
    if (!this.#writesFiles) return;

    const { streams } = terminal;
    this.#claims.add(streams.stdout.fd, 'the file that stdout goes to');
    const beside = sideInputs.flatMap((template) =>
      template ? this.files.map((file) => expand(template, file)) : [],
    );
    for (const file of [...this.files, ...beside, ...otherInputs]) {
      this.#claims.add(file === STDIN ? streams.stdin.fd : file, `the input ${displayName(file)}`);
    }
    this.#checkOutputs(writesOnce ? this.files.slice(0, 1) : this.files, outputs);
  }

  task(file: string): Task {
    return new Task(file, this.#flags, this.#terminal, this.#claims);
  }

  /** Does the work for each file in turn. One that fails is reported, and the others go on. */
  async run(work: (task: Task) => Promise<void>): Promise<void> {
    const terminal = this.#terminal;
    let failures = 0;
    terminal.progress.start(this.files.length);
    try {
      let index = 0;
      for (const task of this.#tasks()) {
        const { file } = task;
        terminal.progress.file(index++, displayName(file));
        try {
          if (file !== STDIN && isFolder(file) && !isZarr(file))
            throw new FileError('No file in this folder is named like an image');
          await work(task).catch(inTermsOfFlags);
        } catch (error) {
          if (isLoadFailure(error)) throw error;
          if (!(error instanceof StdoutError)) {
            terminal.fail(error, displayName(file));
            failures++;
          } else if (!error.isClosedPipe || !this.#writesFiles) {
            // With files to write, `| head` must not cut the batch short and still let it succeed.
            throw error;
          }
        }
      }
    } finally {
      terminal.progress.stop();
    }
    if (failures > 0 && this.files.length > 1) {
      terminal.note(`${failures} of ${counted(this.files.length, 'file')} failed`);
    }
  }

  /** The next few files are being decoded while one is worked on. */
  *#tasks(): Generator<Task> {
    const waiting: Task[] = [];
    for (const file of this.files) {
      const task = this.task(file);
      if (this.#filesAhead > 0) task.readAhead();
      waiting.push(task);
      if (waiting.length > this.#filesAhead) yield* waiting.splice(0, 1);
    }
    while (waiting.length > 0) yield* waiting.splice(0, 1);
  }

  #checkOutputs(files: string[], outputs: Output[]): void {
    const planned = new Claims();
    for (const file of files) {
      for (const [flag, template, fields] of outputs) {
        if (template === undefined) continue;
        const path = expand(template, file, fields);
        const input = this.#claims.ownerOf(path);
        if (input) throw new UsageError(`${flag} ${path} would overwrite ${input}`);
        if (isFolder(path)) throw new UsageError(`${flag} ${path} is a folder`);
        const output = `${flag} of ${displayName(file)}`;
        const rival = planned.ownerOf(path);
        if (rival) {
          const hint = this.isSeveral ? ". In a path, {name} and {dir} stand for each input's own" : '';
          throw new UsageError(`${rival} and ${output} would both be written to ${path}${hint}`);
        }
        planned.add(path, output);
      }
    }
  }
}
