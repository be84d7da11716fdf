// What an engine carries to a thread or a worker, and back.
import { checkLocation } from '../io/zarr/location.js';
import { checkInteger, checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import { RUN_VERSION } from './plan.js';

export const STAGES = ['scan', 'link', 'merge', 'paint', 'tabulate'] as const;

export type Stage = (typeof STAGES)[number];

/** Some steps of one stage. A step is a block, or a page of the table. */
export interface Task {
  version: number;
  home: string;
  session: string;
  stage: Stage;
  first: number;
  count: number;
}

export interface Done {
  /** How many of the steps an earlier try had finished. */
  reused: number;
  /** Of a scan, the digest of the samples. Of the merge, the number of components. */
  result: string;
}

/** An error as plain data. */
export interface Failure {
  name: string;
  message: string;
  code?: string;
  mayPass?: boolean;
}

export type Outcome = Done | { failure: Failure };

/** Runs tasks in any order, perhaps more than once. */
export interface Engine {
  /** Calls `onDone` once for each task, and rejects at the first failure. */
  run(tasks: Task[], onDone: (index: number, done: Done) => void): Promise<void>;
  /** How many workers are connected, where that applies and is known. */
  readonly workers?: number;
  close(): Promise<void>;
}

export function checkTask(data: unknown): Task {
  if ((data as Partial<Task> | undefined)?.version !== RUN_VERSION)
    throw unsupported(
      'A worker has another version of islets than the run. Install the same on each machine',
    );
  const given = checkOptions(data, ['version', 'home', 'session', 'stage', 'first', 'count'], 'a job');
  const { session } = given;
  if (typeof session !== 'string' || !/^[\da-f-]{36}$/.test(session))
    throw wrongValue("a job's session", 'a UUID', session);
  return {
    version: RUN_VERSION,
    home: checkLocation("a job's home", given.home),
    session,
    stage: checkOneOf("a job's stage", given.stage, STAGES),
    first: checkInteger("a job's first step", given.first),
    count: checkInteger("a job's count", given.count, 1),
  };
}

export function toFailure(error: unknown): { failure: Failure } {
  const { name = 'Error', message = String(error), code, mayPass } = (error ?? {}) as Partial<Failure>;
  return { failure: { name, message, code, mayPass } };
}

export function toError({ name, message, code, mayPass }: Failure): Error {
  const Class = [RangeError, TypeError].find((known) => known.name === name) ?? Error;
  return Object.assign(new Class(message), code && { code }, mayPass && { mayPass });
}
