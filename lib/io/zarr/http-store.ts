import { watchSignal } from '../../host/abort.js';
import { unsupported } from '../../support/errors.js';
import { below } from './location.js';
import {
  ABSENT,
  accessError,
  type ByteRange,
  outsideRoots,
  type Store,
  type Stored,
  type StoreOptions,
} from './store.js';

const REQUEST_MILLISECONDS = 120_000;
const NOT_FOUND = 404;
const PARTIAL = 206;
const BEYOND_THE_END = 416;

export interface Reply {
  status: number;
  headers: Headers;
  bytes: Uint8Array;
}

/** Makes one request about a key. Only a success, a missing key and a range beyond the end come back. */
export type Send = (key: string, init: RequestInit) => Promise<Reply>;

/** Errors begin `Cannot <action>`, and hold nothing that was sent, since that may include a credential. */
export async function exchange(
  action: string,
  request: () => Promise<Request> | Request,
  { roots, signal }: StoreOptions,
): Promise<Reply> {
  const stopper = new AbortController();
  const stop = () => stopper.abort();
  const timer = setTimeout(stop, REQUEST_MILLISECONDS);
  const stopWatching = signal && watchSignal(signal, stop);
  let reply: Reply;
  try {
    const redirect = roots ? 'manual' : 'follow';
    const response = await fetch(await request(), { redirect, signal: stopper.signal });
    const { status, headers } = response;
    reply = { status, headers, bytes: new Uint8Array(await response.arrayBuffer()) };
  } catch (error) {
    const reason = stopper.signal.aborted
      ? 'timed out'
      : (error as { cause?: { code?: string } }).cause?.code;
    throw accessError(`Cannot ${action}: the request failed${reason ? ` (${reason})` : ''}`, true);
  } finally {
    clearTimeout(timer);
    stopWatching?.();
  }
  const { status, bytes } = reply;
  if (status < 300 || status === NOT_FOUND || status === BEYOND_THE_END) return reply;
  if (roots && status < 400) throw outsideRoots(`the redirect that answers a try to ${action}`);
  const code = /<Code>(\w+)</.exec(Buffer.from(bytes.subarray(0, 1024)).toString())?.[1];
  const mayPass = status >= 500 || status === 408 || status === 429 || code === 'RequestTimeout';
  throw accessError(`Cannot ${action}: the server answered ${status}${code ? ` (${code})` : ''}`, mayPass);
}

export const stampOf = ({ headers }: Reply) => headers.get('etag') ?? undefined;

function rangeHeader(range: ByteRange): string {
  if ('suffixLength' in range) return `bytes=-${range.suffixLength}`;
  return `bytes=${range.offset}-${range.offset + Math.max(range.length, 1) - 1}`;
}

/** Reading, for any server that speaks HTTP. */
export function httpReading(send: Send): Pick<Store, 'get' | 'stamp'> {
  // Ranges count stored bytes, so nothing may be compressed on the way.
  const plain = { 'accept-encoding': 'identity' };

  async function get(key: string, range?: ByteRange): Promise<Stored | undefined> {
    const reply = await send(key, { headers: range ? { ...plain, range: rangeHeader(range) } : plain });
    if (reply.status === NOT_FOUND) return undefined;
    const stamp = stampOf(reply);
    const bytes = reply.status === BEYOND_THE_END ? new Uint8Array() : reply.bytes;
    if (!range) return { bytes, stamp };
    if (!('suffixLength' in range)) {
      const first = reply.status === PARTIAL ? 0 : range.offset;
      return { bytes: bytes.subarray(first, first + range.length), stamp };
    }
    // Some servers answer a request for the last bytes with the first.
    const [, last, size] = /-(\d+)\/(\d+)$/.exec(reply.headers.get('content-range') ?? '')?.map(Number) ?? [];
    if (reply.status === PARTIAL && last + 1 < size)
      return get(key, { offset: Math.max(0, size - range.suffixLength), length: range.suffixLength });
    return { bytes: bytes.subarray(-range.suffixLength), stamp };
  }

  return {
    get,
    async stamp(key) {
      const reply = await send(key, { method: 'HEAD', headers: plain });
      return reply.status === NOT_FOUND ? ABSENT : stampOf(reply);
    },
  };
}

export function httpStore(location: string, options: StoreOptions): Store {
  const refuse = () => Promise.reject(unsupported(`Cannot write to ${location}: HTTP is only for reading`));
  const send: Send = (key, init) => {
    const url = below(location, key);
    return exchange(`read ${url}`, () => new Request(url, init), options);
  };
  return { location, ...httpReading(send), put: refuse, list: refuse, remove: refuse };
}
