// A run keeps its plan and working files in the store that it writes to, its home. Each start of the run is a
// session, and only the latest may write: a worker that wakes from a stall must not spoil what came after it.
import { isRemote, RUN_FOLDER } from '../io/zarr/location.js';
import { openStore } from '../io/zarr/open-store.js';
import type { Store, StoreOptions } from '../io/zarr/store.js';
import { withCode } from '../support/errors.js';
import { fromJson, type Plan } from './plan.js';
import { vanished } from './record.js';

export const SESSION_KEY = `${RUN_FOLDER}/session`;
export const DRAFTS_KEY = `${RUN_FOLDER}/drafts`;

export interface SessionFile {
  /** Left out once the session has ended. */
  id?: string;
  /** The digest of the plan and the version that the working files belong to. */
  owner?: string;
  plan?: Plan;
}

// How long a look at the session counts, where a write cannot be stopped by taking its draft away.
const LEASE_MILLISECONDS = 1000;
const OLDEST_ANSWER_MILLISECONDS = 5000;

export async function readSession(store: Store): Promise<SessionFile | undefined> {
  const stored = await store.get(SESSION_KEY);
  return stored && (fromJson<SessionFile>(stored.bytes) ?? {});
}

/** @throws `ERR_ISLETS_SUPERSEDED` unless the session is the latest. */
export async function checkSession(store: Store, id: string): Promise<SessionFile> {
  const session = await readSession(store);
  if (!session) throw vanished(store, SESSION_KEY);
  if (session.id === id) return session;
  const message = `Cannot write to ${store.location}: another run has taken it over`;
  throw withCode(new Error(message), 'ERR_ISLETS_SUPERSEDED');
}

/** A store whose writes fail once the session has ended. */
export function openForSession(home: string, id: string, options: StoreOptions): Store {
  if (!isRemote(home)) return openStore(home, { ...options, drafts: `${DRAFTS_KEY}/${id}` });
  const reader = openStore(home, options);
  let leaseEnd = 0;
  async function beforeWrite(): Promise<void> {
    while (Date.now() >= leaseEnd) {
      const askedAt = Date.now();
      await checkSession(reader, id);
      // An answer from before a stall does not count.
      if (Date.now() - askedAt < OLDEST_ANSWER_MILLISECONDS) leaseEnd = Date.now() + LEASE_MILLISECONDS;
    }
  }
  return openStore(home, { ...options, beforeWrite });
}
