// Servers on loopback, each on a port of its own, and closed after the test.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';

async function listen(server) {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as { port: number }).port}`;
}

export const serve = (handle) => listen(createServer(handle));

/** Serves ranges, and no ETag. `intercept` may answer in its place, and then returns something. */
export function serveFolder(folder, intercept = (_request, _response): unknown => undefined) {
  return serve((request, response) => {
    if (intercept(request, response)) return;
    const path = join(folder, decodeURIComponent(request.url));
    if (!existsSync(path)) return response.writeHead(404).end();
    const bytes = readFileSync(path);
    const [, from, to] = /^bytes=(\d*)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
    if (to === undefined) return response.end(bytes);
    const [first, last] =
      from === '' ? [bytes.length - Number(to), bytes.length - 1] : [Number(from), Number(to)];
    response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${bytes.length}` });
    response.end(bytes.subarray(first, last + 1));
  });
}

/** For arguments that must be refused before any request. It also stands in for S3, and a request fails the test. */
export async function unusedServer() {
  let connections = 0;
  const server = createServer((_, response) => response.writeHead(403).end()).on(
    'connection',
    () => connections++,
  );
  const url = await listen(server);
  vi.stubEnv('AWS_ENDPOINT_URL_S3', url);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    expect(connections).toBe(0);
  });
  return new URL(url).host;
}
