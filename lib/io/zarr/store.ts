import { withCode } from '../../support/errors.js';

export type ByteRange = { offset: number; length: number } | { suffixLength: number };

/** Changes whenever a key's content does. It is undefined where the store cannot tell. */
export type Stamp = string | undefined;

/** The stamp of a key that is not there. */
export const ABSENT = 'absent';

export interface Stored {
  bytes: Uint8Array;
  stamp: Stamp;
}

/** Bytes under keys such as `0/1/2`. Errors are coded, and name the key's location. */
export interface Store {
  readonly location: string;
  /** Undefined if the key is not there. A range that passes the end comes back short. */
  get(key: string, range?: ByteRange): Promise<Stored | undefined>;
  stamp(key: string): Promise<Stamp>;
  /** Writes all of it or nothing, and gives its stamp. */
  put(key: string, bytes: Uint8Array): Promise<Stamp>;
  /** Names directly below a key. A long list may be cut short. */
  list(key: string): Promise<string[]>;
  /** Removes a key and all below it. */
  remove(key: string): Promise<void>;
}

export interface StoreOptions {
  /** Real locations, outside which nothing is touched, not even through a link or a redirect. */
  roots?: readonly string[];
  /** The key of the folder in which files are written before they take their names. It must exist. */
  drafts?: string;
  /** Files need not survive a loss of power. */
  isTemporary?: boolean;
  /** Files may be read and written on the calling thread. */
  mayBlock?: boolean;
  /** How long to keep trying after a failure that may pass, in milliseconds. */
  patience?: number;
  /** Runs before each try at a write, and forbids it by throwing. */
  beforeWrite?: () => Promise<void>;
  signal?: AbortSignal;
}

/** `mayPass` marks a failure that is worth another try. */
export function accessError(message: string, mayPass: boolean): Error {
  return Object.assign(withCode(new Error(message), 'ERR_ISLETS_FILE_ACCESS'), { mayPass });
}

export function outsideRoots(location: string): Error {
  const message = `Cannot use ${location}: it is outside the worker's roots`;
  return withCode(new Error(message), 'ERR_ISLETS_OUTSIDE_ROOTS');
}
