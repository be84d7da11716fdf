import { inParallel } from '../../io/zarr/in-parallel.js';
import { RUN_FOLDER } from '../../io/zarr/location.js';
import type { Stamp, Store } from '../../io/zarr/store.js';
import type { Grid } from '../grid.js';
import { fromJson, type Plan, toJson } from '../plan.js';
import type { Stage } from '../task.js';

export const REQUESTS_AT_ONCE = 16;

/** What follows from single blocks of the input, and stays true while they stay the same. */
export const SCANNED = `${RUN_FOLDER}/scanned`;
/** What follows from all of the input. */
export const JOINED = `${RUN_FOLDER}/joined`;

export const KEYS = {
  sides: (block: number) => `${SCANNED}/sides/${block}`,
  parts: (block: number) => `${SCANNED}/parts/${block}`,
  rows: (block: number) => `${SCANNED}/rows/${block}`,
  links: (block: number) => `${JOINED}/links/${block}`,
  starts: (block: number) => `${JOINED}/starts/${block}`,
  count: `${JOINED}/count`,
  page: (page: number) => `${JOINED}/pages/${page}`,
  receipt: (stage: Stage, step: number) => `${stage === 'scan' ? SCANNED : JOINED}/${stage}/${step}`,
};

export interface Run {
  plan: Plan;
  blocks: Grid;
  input: Store;
  /** The home, for working files. */
  work: Store;
  /** The home, for files that must survive a loss of power. */
  output: Store;
}

type Stamps = [key: string, stamp: Stamp | null][];

/** Written last. The step counts as done for as long as all that it read and wrote is unchanged. */
interface Receipt {
  read: Stamps;
  wrote: Stamps;
  result: string;
}

/** One block's or one page's share of a stage. The same input always makes it write the same bytes. */
export class Step {
  readonly run: Run;
  readonly index: number;
  readonly #receiptKey: string;
  readonly #read: Stamps = [];
  readonly #wrote: Stamps = [];

  constructor(run: Run, stage: Stage, index: number) {
    this.run = run;
    this.index = index;
    this.#receiptKey = KEYS.receipt(stage, index);
  }

  noteInput(stamps: Map<string, Stamp>): void {
    for (const entry of stamps) this.#read.push(entry);
  }

  async write(key: string, bytes: Uint8Array, store = this.run.work): Promise<void> {
    this.#wrote.push([key, await store.put(key, bytes)]);
  }

  async finish(result: string): Promise<void> {
    const receipt: Receipt = { read: this.#read, wrote: this.#wrote, result };
    await this.run.work.put(this.#receiptKey, toJson(receipt));
  }

  /** The result of an earlier try, if it still holds. */
  async earlierResult(): Promise<string | undefined> {
    const { work, input } = this.run;
    const stored = await work.get(this.#receiptKey);
    const receipt = stored && fromJson<Receipt>(stored.bytes);
    const holds =
      receipt && (await areCurrent(input, receipt.read)) && (await areCurrent(work, receipt.wrote));
    return holds ? receipt.result : undefined;
  }
}

async function areCurrent(store: Store, stamps: Stamps): Promise<boolean> {
  let isCurrent = true;
  await inParallel(stamps.length, REQUESTS_AT_ONCE, async (index) => {
    const [key, stamp] = stamps[index];
    if (isCurrent && (!stamp || stamp !== (await store.stamp(key)))) isCurrent = false;
  });
  return isCurrent;
}
