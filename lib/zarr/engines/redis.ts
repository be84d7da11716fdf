// Reaches the queue's Redis. Its errors are put in our own words, since the driver's can hold the password.
import { isIP } from 'node:net';
import { unescape as decodePercents } from 'node:querystring';
import { setTimeout } from 'node:timers/promises';
import type { RedisOptions } from 'bullmq';
import { rangeError, withCode } from '../../support/errors.js';

export const QUEUE_NAME = 'islets';

export interface QueueAddress {
  /** The URL without its user and password. */
  name: string;
  options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

const DEFAULT_PORT = 6379;
const FIRST_CONTACT_MILLISECONDS = 5000;
const RECONNECT_MILLISECONDS = 500;
const ANSWER_MILLISECONDS = 2000;

export function checkQueue(value: unknown): QueueAddress {
  const text = value instanceof URL ? value.href : value;
  const expected = 'Expected queue to be a URL such as redis://HOST:6379 or rediss://USER:PASSWORD@HOST/0';
  if (typeof text !== 'string') throw withCode(new TypeError(expected), 'ERR_ISLETS_INVALID_TYPE');
  const url = /^rediss?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash)
    throw rangeError('ERR_ISLETS_INVALID_VALUE', expected);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const options = {
    host,
    port: Number(url.port || DEFAULT_PORT),
    db: Number(url.pathname.slice(1)),
    username: decodePercents(url.username) || undefined,
    password: decodePercents(url.password) || process.env.ISLETS_QUEUE_PASSWORD || undefined,
    tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
  };
  return { name: `${url.protocol}//${url.host}${url.pathname}`, options };
}

export function queueError({ name }: QueueAddress, reason: string): Error {
  return withCode(new Error(`Cannot use the queue at ${name}: ${reason}`), 'ERR_ISLETS_QUEUE_FAILED');
}

/** Redis begins its errors with a word in capitals, and the system gives a code. */
export function reasonOf(error: unknown): string {
  const { code, message = '' } = (error ?? {}) as NodeJS.ErrnoException;
  const word = /^[A-Z]{3,}\b/.exec(message)?.[0] ?? code;
  if (word === 'WRONGPASS' || word === 'NOAUTH') return 'the user or the password is wrong or missing';
  return word === undefined ? 'it does not answer' : `the request failed (${word})`;
}

function loadPackages(): { bullmq: typeof import('bullmq'); ioredis: typeof import('ioredis') } {
  try {
    return { bullmq: require('bullmq'), ioredis: require('ioredis') };
  } catch (cause) {
    const message = 'A queue needs two more packages. Install them with: npm install bullmq ioredis';
    throw withCode(new Error(message, { cause }), 'ERR_ISLETS_QUEUE_MISSING');
  }
}

/** A wrong address or password fails here. From then on, connections are tried again for ever. */
export async function connect(address: QueueAddress, signal?: AbortSignal) {
  const { bullmq, ioredis } = loadPackages();
  for (const giveUpAt = Date.now() + FIRST_CONTACT_MILLISECONDS; ; ) {
    const timeouts = {
      connectTimeout: FIRST_CONTACT_MILLISECONDS,
      commandTimeout: FIRST_CONTACT_MILLISECONDS,
    };
    const probe = new ioredis.Redis({
      ...address.options,
      ...timeouts,
      lazyConnect: true,
      retryStrategy: () => null,
    });
    let failure: unknown;
    probe.on('error', (error) => {
      failure ??= error;
    });
    await probe.connect().catch((error) => {
      failure ??= error;
    });
    probe.disconnect();
    if (failure === undefined) break;
    if ((failure as Error).name === 'ReplyError' || Date.now() >= giveUpAt)
      throw queueError(address, reasonOf(failure));
    await setTimeout(RECONNECT_MILLISECONDS, undefined, { signal });
  }
  const connection = {
    ...address.options,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
  };
  return { bullmq, connection };
}

/** While Redis is away, a command waits for ever. This gives undefined instead, as it does after an error. */
export async function briefly<Result>(command: Promise<Result>): Promise<Result | undefined> {
  const timer = new AbortController();
  const late = setTimeout(ANSWER_MILLISECONDS, undefined, { signal: timer.signal });
  try {
    return await Promise.race([command, late]);
  } catch {
    return undefined;
  } finally {
    timer.abort();
  }
}

/** A polite close waits for Redis, which may be away. */
export async function closeOrDrop(client: {
  close(): Promise<void>;
  disconnect(): Promise<void>;
}): Promise<void> {
  const isClosed = await briefly(client.close().then(() => true));
  if (!isClosed) await briefly(client.disconnect());
}
