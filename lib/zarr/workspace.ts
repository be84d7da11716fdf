// The run's own hold on its home: what it may reuse there, what it clears away, and when.
import { randomUUID } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { aboutFile } from '../io/errors.js';
import { type Choice, optionName } from '../io/settings.js';
import { isRemote, NODE_FILES, RUN_FOLDER } from '../io/zarr/location.js';
import { openStore } from '../io/zarr/open-store.js';
import type { Store, StoreOptions } from '../io/zarr/store.js';
import { withCode } from '../support/errors.js';
import { LABELS_KEY, TABLE_KEY } from './output.js';
import { digestOf, fromJson, type Plan, RUN_VERSION, toJson } from './plan.js';
import {
  checkSession,
  DRAFTS_KEY,
  openForSession,
  readSession,
  SESSION_KEY,
  type SessionFile,
} from './session.js';
import { JOINED, SCANNED } from './steps/step.js';

const SAMPLES_KEY = `${JOINED}/samples`;
/** Without these, what is left of an output opens as nothing. */
const METADATA = [...NODE_FILES, '.zattrs', '.zmetadata', `${LABELS_KEY}/.zarray`, `${TABLE_KEY}/.zattrs`];

/** @throws `ERR_ISLETS_OUTPUT_EXISTS` unless the store is empty, holds an unfinished run, or may be replaced. */
export async function checkVacant(store: Store, overwrite: boolean, choice: Choice): Promise<void> {
  const names = await store.list('');
  const refuse = (reason: string) =>
    withCode(new Error(`Cannot write to ${store.location}: ${reason}`), 'ERR_ISLETS_OUTPUT_EXISTS');
  const documents = names.length === 0 ? [] : await Promise.all(NODE_FILES.map((key) => store.get(key)));
  if (documents.some(Boolean)) {
    if (!overwrite) throw refuse(`it exists already. To replace it, use ${optionName(choice, 'overwrite')}`);
  } else if (names.length > 0 && !names.includes(RUN_FOLDER)) {
    throw refuse('it holds files, and is no Zarr. Choose a new or empty folder');
  }
}

export class Workspace {
  readonly session = randomUUID();
  readonly home: string;
  /** Its writes fail once another session has begun. */
  readonly store: Store;
  /** The same, for files that need not survive a loss of power. */
  readonly workStore: Store;
  readonly #options: StoreOptions;
  #owner: string | undefined;

  constructor(home: string, options: StoreOptions) {
    this.home = home;
    this.#options = options;
    this.store = openForSession(home, this.session, options);
    this.workStore = openForSession(home, this.session, { ...options, isTemporary: true });
  }

  /** Stops any earlier session, and keeps its working files only if it had the same plan. */
  async begin(plan: Plan): Promise<void> {
    const { store } = this;
    const owner = digestOf([RUN_VERSION, plan]);
    const isResumed = (await readSession(store))?.owner === owner;
    if (!isRemote(this.home)) {
      await store.remove(DRAFTS_KEY);
      await mkdir(join(this.home, DRAFTS_KEY, this.session), { recursive: true }).catch((error) => {
        throw aboutFile(`write to ${this.home}`, error);
      });
    }
    if (!isResumed) {
      await this.#writeSession({ id: this.session });
      for (const key of [SAMPLES_KEY, SCANNED, JOINED]) await store.remove(key);
    }
    await this.#writeSession({ id: this.session, owner, plan });
    this.#owner = owner;
  }

  /**
   * Clears all that followed from other samples than those with this digest. An earlier output lasts until now, when
   * the whole input is known to be readable. With `overwrite`, files that no run of ours wrote go too.
   */
  async settleSamples(digest: string, overwrite: boolean): Promise<void> {
    const { store } = this;
    await checkSession(store, this.session);
    const stored = await store.get(SAMPLES_KEY);
    if (stored && fromJson(stored.bytes) === digest) return;
    await store.remove(SAMPLES_KEY);
    const others = async () =>
      (await store.list('')).filter((name) =>
        overwrite ? name !== RUN_FOLDER : [LABELS_KEY, TABLE_KEY, '.zattrs'].includes(name),
      );
    let names = await others();
    if (names.length > 0) for (const key of METADATA) await store.remove(key).catch(unlessNotAFolder);
    // A long list comes a page at a time.
    for (let before = ''; names.join() !== before; names = await others()) {
      for (const name of names) await store.remove(name);
      before = names.join();
    }
    await store.remove(JOINED);
    await this.workStore.put(SAMPLES_KEY, toJson(digest));
  }

  /** After a failure: stops the workers, and leaves the working files for the next session. */
  async suspend(): Promise<void> {
    const options = { ...this.#options, signal: undefined, patience: 0 };
    const store = openStore(this.home, options);
    await checkSession(store, this.session);
    await this.#writeSession({ owner: this.#owner }, options);
    await store.remove(DRAFTS_KEY);
  }

  /** Leaves only the output. */
  async end(): Promise<void> {
    const store = openStore(this.home, { ...this.#options, signal: undefined });
    for (const key of [SESSION_KEY, DRAFTS_KEY, RUN_FOLDER]) await store.remove(key);
  }

  #writeSession(session: SessionFile, options = this.#options): Promise<unknown> {
    const drafts = `${DRAFTS_KEY}/${this.session}`;
    return openStore(this.home, { ...options, drafts, isTemporary: true }).put(SESSION_KEY, toJson(session));
  }
}

// In another program's Zarr, `0` may be a chunk.
function unlessNotAFolder(error: Error): void {
  if ((error.cause as NodeJS.ErrnoException | undefined)?.code !== 'ENOTDIR') throw error;
}
