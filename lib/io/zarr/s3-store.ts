import { unescape as decodePercents } from 'node:querystring';
import { wrongValue } from '../../support/errors.js';
import { exchange, httpReading, type Reply, stampOf } from './http-store.js';
import { inParallel } from './in-parallel.js';
import { below, checkLocation, isWeb, joinKeys } from './location.js';
import { accessError, type Store, type StoreOptions } from './store.js';

const REMOVALS_AT_ONCE = 32;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Where a bucket is and how to sign for it, from the environment alone. Without a key, requests are anonymous. */
function connect(bucket: string): { base: string; sign(url: string, init: RequestInit): Promise<Request> } {
  const { AwsClient }: typeof import('aws4fetch') = require('aws4fetch');
  const { env } = process;
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1';
  if (!/^[\w-]+$/.test(region)) throw wrongValue('AWS_REGION', 'the name of a region', region);
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL;
  const origin =
    endpoint && checkLocation('AWS_ENDPOINT_URL', isWeb(endpoint) ? endpoint : `https://${endpoint}`);
  // Amazon's certificates do not cover a bucket with a dot in its name.
  const amazon = bucket.includes('.')
    ? `s3.${region}.amazonaws.com/${bucket}`
    : `${bucket}.s3.${region}.amazonaws.com`;
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  const sessionToken = env.AWS_SESSION_TOKEN || undefined;
  const client =
    accessKeyId &&
    secretAccessKey &&
    new AwsClient({ accessKeyId, secretAccessKey, sessionToken, region, service: 's3' });
  return {
    base: origin ? `${origin}/${bucket}` : `https://${amazon}`,
    // Our headers stay out of the signature: fetch and proxies alter some, such as accept-encoding.
    async sign(url, { headers, ...init }) {
      const request = client ? await client.sign(url, init) : new Request(url, init);
      for (const [name, value] of new Headers(headers)) request.headers.set(name, value);
      return request;
    },
  };
}

function textsIn({ bytes }: Reply, pattern: RegExp): string[] {
  return [...Buffer.from(bytes).toString().matchAll(pattern)].map(([, text]) =>
    text.replace(/&(#?\w+);/g, (whole, name: string) =>
      name[0] === '#' ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? whole),
    ),
  );
}

export function s3Store(location: string, options: StoreOptions): Store {
  const { host: bucket, pathname } = new URL(location);
  const prefix = decodePercents(pathname.slice(1));
  const { base, sign } = connect(bucket);

  const request = (verb: string, key: string, url: string, init: RequestInit) =>
    exchange(`${verb} ${below(location, key)}`, () => sign(url, init), options);
  const send = (verb: string, key: string, init: RequestInit) =>
    request(verb, key, below(base, joinKeys(prefix, key)), init);

  function checkBucket(reply: Reply): Reply {
    if (reply.status < 300) return reply;
    throw accessError(`Cannot write to ${location}: there is no such bucket`, false);
  }

  /** The first page of names below a key: all of them, or with a delimiter only those directly below. */
  async function namesBelow(key: string, delimiter = ''): Promise<string[]> {
    const start = joinKeys(prefix, key) && `${joinKeys(prefix, key)}/`;
    const query = `prefix=${encodeURIComponent(start)}${delimiter && `&delimiter=${encodeURIComponent(delimiter)}`}`;
    const reply = checkBucket(await request('list', key, `${base}?${query}`, {}));
    const names = textsIn(reply, /<(?:Key|CommonPrefixes>\s*<Prefix)>([^<]*)</g);
    return names.map((name) => name.slice(start.length).replace(/\/$/, '')).filter(Boolean);
  }

  const removeOne = (key: string) => send('remove', key, { method: 'DELETE' });

  return {
    location,
    ...httpReading((key, init) => send('read', key, init)),
    async put(key, bytes) {
      const reply = await send('write', key, { method: 'PUT', body: bytes as Uint8Array<ArrayBuffer> });
      return stampOf(checkBucket(reply));
    },
    list: (key) => namesBelow(key, '/'),
    async remove(key) {
      // Removing one page brings up the next. A page that stays holds only markers of folders.
      for (
        let before = '', names = await namesBelow(key);
        names.join() !== before;
        names = await namesBelow(key)
      ) {
        const page = names;
        await inParallel(page.length, REMOVALS_AT_ONCE, (index) => removeOne(joinKeys(key, page[index])));
        before = page.join();
      }
      if (key !== '') await removeOne(key);
    },
  };
}
