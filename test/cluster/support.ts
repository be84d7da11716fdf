// Real servers and worker processes, all on loopback and all gone after the test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';
import { kill, startRedis, untilPrinted } from '../../bench/support/redis.js';
import { scratchFolder } from '../io/support.js';
import { ROOT } from '../support/project.js';
import { serve } from '../zarr/servers.js';
import { built, filesIn, put } from '../zarr/support.js';
import { isSignedBy } from './signature.js';

export const PASSWORD = 'password-of-redis';
export const TOKEN = 'token-of-the-store';

export async function redis() {
  const server = await startRedis(PASSWORD);
  onTestFinished(server.stop);
  return server;
}

/** Starts the command. `ended` gives its status, or the signal that ended it. */
export function islets(...args) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args.map(String)]);
  onTestFinished(() => kill(child));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (piece) => {
      printed[name] += piece;
    });
  }
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  return Object.assign(child, { printed, ended });
}

export async function worker(queue, ...roots) {
  const child = islets('worker', '--queue', queue, '--threads', 1, '--stall-seconds', 2, '--root', ...roots);
  await untilPrinted(child, /taking tasks/);
  return child;
}

/**
 * An S3 server with the bucket `data`, behind a proxy that checks signatures, at which the environment points.
 * `intercept` sees each request, and may hold it back, or answer in its place and return something.
 */
export async function s3() {
  const S3rver = built('s3rver');
  const server = new S3rver({
    ...{ address: '127.0.0.1', port: 0, silent: true, vhostBuckets: false, directory: scratchFolder()() },
    configureBuckets: [{ name: 'data' }],
  });
  const direct = `http://127.0.0.1:${(await server.run()).port}`;
  onTestFinished(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  const store = {
    intercept: (_request, _response): unknown => undefined,
    async upload(folder, prefix) {
      for (const file of filesIn(folder))
        await fetch(`${direct}/data/${prefix}/${file}`, {
          method: 'PUT',
          body: readFileSync(join(folder, file)),
        });
      return `s3://data/${prefix}`;
    },
    async download(prefix) {
      const folder = scratchFolder()();
      const listing = await (await fetch(`${direct}/data?prefix=${encodeURIComponent(prefix)}/`)).text();
      for (const [, key] of listing.matchAll(/<Key>([^<]*)/g)) {
        const bytes = new Uint8Array(await (await fetch(`${direct}/data/${key}`)).arrayBuffer());
        put(join(folder, key.slice(prefix.length)), bytes);
      }
      return folder;
    },
  };
  // s3rver writes in place and can fail when requests overlap, whereas S3 is atomic.
  let turn = Promise.resolve();
  async function forward({ url, method, headers: { range } }, body, response) {
    const reply = await fetch(direct + url, {
      method,
      headers: range ? { range } : {},
      body: method === 'PUT' ? body : undefined,
    });
    const kept = [...reply.headers].filter(([name]) => ['etag', 'content-range'].includes(name));
    response.writeHead(reply.status, Object.fromEntries(kept)).end(Buffer.from(await reply.arrayBuffer()));
  }
  const proxy = await serve(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!isSignedBy(request, 'S3RVER', 'S3RVER'))
      return response.writeHead(403).end('<Error><Code>SignatureDoesNotMatch</Code></Error>');
    if (!body || (await store.intercept(request, response))) return;
    turn = turn.then(() => forward(request, body, response)).catch(() => void response.destroy());
  });
  const variables = {
    AWS_ENDPOINT_URL_S3: proxy,
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_SESSION_TOKEN: TOKEN,
  };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return store;
}

/** Resolves at the first request that matches, and has `act` see to it. Later ones pass. */
export function atRequest(store, method, pattern, act) {
  return new Promise<void>((resolve) => {
    store.intercept = async (request, response) => {
      if (request.method !== method || !pattern.test(request.url)) return false;
      store.intercept = () => false;
      const isAnswered = await act(response);
      resolve();
      return isAnswered;
    };
  });
}
