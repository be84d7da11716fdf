import { basename } from 'node:path';
import { printable } from './text.js';

const FIRST_DRAW_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';
// A line that wrapped could not be erased, and a name's width on the screen is not its length.
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/** One line at the foot of a terminal, for work that takes long enough to wonder about. */
export class Progress {
  /** Set while the cursor is in the middle of someone else's line. */
  isHeldBack = false;
  readonly #write: (text: string) => void;
  #timer: NodeJS.Timeout | undefined;
  #isDrawn = false;
  #startedAt = 0;
  #files = 1;
  #file = { index: 0, name: '' };
  #step: { text: string; share?: number } = { text: '' };

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  start(files: number): void {
    this.#files = files;
    this.#startedAt = Date.now();
    this.#timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  file(index: number, name: string): void {
    this.#file = { index, name: printable(basename(name)) };
    this.step('reading');
  }

  /** `share` is how much of this step is done, from 0 to 1, where that is known. */
  step(text: string, share?: number): void {
    this.#step = { text, share };
  }

  erase(): void {
    if (this.#isDrawn) this.#write(ERASE_LINE);
    this.#isDrawn = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
  }

  #draw(): void {
    const elapsed = Date.now() - this.#startedAt;
    if (elapsed < FIRST_DRAW_MS || this.isHeldBack) return;
    const { index, name } = this.#file;
    const { text, share } = this.#step;
    const isBatch = this.#files > 1;
    const done = isBatch ? index / this.#files : share;
    const parts = [
      done !== undefined && `[${'#'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}]`,
      isBatch && `${index + 1}/${this.#files}`,
      `${Math.floor(elapsed / 1000)} s`,
      share === undefined ? text : `${text} ${Math.floor(share * 100)}%`,
      name,
    ];
    // The cursor waits at the left, where the echo of ^C cannot push it to a new line.
    this.#write(`${ERASE_LINE}${WRAP_OFF}${parts.filter(Boolean).join('  ')}${WRAP_ON}\r`);
    this.#isDrawn = true;
  }
}
