import { setImmediate } from 'node:timers/promises';
import { isExpected, isLoadFailure, StdoutError } from './errors.js';
import { Progress } from './progress.js';
import type { Streams } from './streams.js';
import { printable, printableLines } from './text.js';

/** The command's three streams: data goes to stdout, and everything else to stderr. */
export class Terminal {
  readonly streams: Streams;
  readonly progress: Progress;
  isQuiet = false;
  hasFailed = false;
  #stdoutError: StdoutError | undefined;

  constructor(streams: Streams) {
    this.streams = streams;
    this.progress = new Progress((text) => {
      if (streams.stderr.isTTY && !this.isQuiet && process.env.TERM !== 'dumb') streams.stderr.write(text);
    });
    // `print` hears of stdout's errors from its own writes, and there is nowhere to report stderr's.
    for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});
  }

  /** Resolves once stdout has taken the text, so a slow reader holds the work back. */
  async print(text: string): Promise<void> {
    if (this.#stdoutError) throw this.#stdoutError;
    if (text === '') return;
    const { stdout } = this.streams;
    this.progress.erase();
    this.progress.isHeldBack = Boolean(stdout.isTTY) && !text.endsWith('\n');
    const error = await new Promise<Error | null | undefined>((resolve) => stdout.write(text, resolve));
    if (error) {
      this.#stdoutError = new StdoutError(error);
      throw this.#stdoutError;
    }
    // Files and terminals are written synchronously, which would leave no turn for signals and timers.
    await setImmediate();
  }

  note(message: string): void {
    if (!this.isQuiet) this.#say(printable(message));
  }

  /** Reports an error, about a file if one is named, and makes the command fail in the end. */
  fail(error: unknown, name?: string): void {
    if (error instanceof StdoutError && error.isClosedPipe) return;
    this.hasFailed = true;
    const subject = name === undefined ? '' : `${printable(name)}: `;
    if (!isExpected(error)) {
      this.#say(subject + printableLines(String((error as Error | undefined)?.stack ?? error)));
    } else if (isLoadFailure(error)) {
      this.#say(printableLines(error.message));
    } else {
      const isNamed = error.message.startsWith('Cannot ') && error.message.includes(` ${name}: `);
      this.#say((isNamed ? '' : subject) + printable(error.message));
    }
  }

  #say(text: string): void {
    this.progress.erase();
    this.streams.stderr.write(`islets: ${text}\n`);
  }
}
