// glibc keeps the memory of collected results for the next ones. That spares a busy process its page faults, and leaves
// an idle one with all that its worst burst needed. So once a collection is followed by a quiet spell, it is given back.
import * as timers from 'node:timers';

const { setTimeout } = timers;
const LEAST_BYTES_WORTH_TRIMMING = 32 * 2 ** 20;
const QUIET_MILLISECONDS = 25;
// Results may outlive the first collections after their calls.
const COLLECTIONS_WATCHED = 8;

/** Is told of every async call, and calls `trim` when the time is right. It never keeps the process alive. */
export class IdleTrim {
  readonly #trim: () => void;
  // Its one entry is garbage from the start, and so tells of the next full collection.
  readonly #collections = new FinalizationRegistry<undefined>(() => this.#awaitQuiet());
  #started = 0;
  #ended = 0;
  #bytesMade = 0;
  #collectionsLeft = 0;

  constructor(trim: () => void) {
    this.#trim = trim;
  }

  callStarted(): void {
    this.#started++;
  }

  callEnded(result: unknown): void {
    this.#ended++;
    for (const field of Object.values(result ?? {}))
      if (ArrayBuffer.isView(field)) this.#bytesMade += field.byteLength;
    if (this.#bytesMade < LEAST_BYTES_WORTH_TRIMMING) return;
    this.#bytesMade = 0;
    if (this.#collectionsLeft === 0) this.#collections.register({}, undefined);
    this.#collectionsLeft = COLLECTIONS_WATCHED;
  }

  #awaitQuiet(): void {
    const endedBefore = this.#ended;
    setTimeout(() => {
      if (this.#started !== endedBefore) return this.#awaitQuiet();
      if (--this.#collectionsLeft > 0) this.#collections.register({}, undefined);
      this.#trim();
    }, QUIET_MILLISECONDS).unref();
  }
}
